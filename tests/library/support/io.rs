//! Readers and writers that behave as pipes and full disks do.

use std::io::{self, ErrorKind, Read, Write};

use fastrand::Rng;

/// Moves a random few bytes at a time, and is interrupted now and then.
pub struct Choppy<T> {
    pub inner: T,
    rng: Rng,
    longest: usize,
}

impl<T> Choppy<T> {
    pub fn new(inner: T, seed: u64) -> Self {
        Self { inner, rng: Rng::with_seed(seed), longest: [2, 17, 300, 20_000][seed as usize % 4] }
    }

    fn next_length(&mut self, offered: usize) -> io::Result<usize> {
        if self.rng.u8(..16) == 0 {
            return Err(ErrorKind::Interrupted.into());
        }
        Ok(self.rng.usize(1..=self.longest).min(offered))
    }
}

impl<R: Read> Read for Choppy<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.next_length(buffer.len())?;
        self.inner.read(&mut buffer[..length])
    }
}

impl<W: Write> Write for Choppy<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let length = self.next_length(bytes.len())?;
        self.inner.write(&bytes[..length])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

/// Gives `bytes`, and then fails with `kind`.
pub fn breaking(bytes: &[u8], kind: ErrorKind) -> impl Read {
    struct Broken(ErrorKind);
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(self.0.into())
        }
    }
    bytes.chain(Broken(kind))
}

/// Takes `room` bytes. It fails on any more, and on a flush.
#[derive(Debug)]
pub struct FullDisk {
    pub room: usize,
}

impl Write for FullDisk {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let taken = bytes.len().min(self.room);
        self.room -= taken;
        if taken == 0 && !bytes.is_empty() { Err(ErrorKind::StorageFull.into()) } else { Ok(taken) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Err(ErrorKind::StorageFull.into())
    }
}
