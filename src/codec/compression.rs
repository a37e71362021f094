//! Compresses and decompresses with zstd (SPEC-007 §6). In a build without the `zstd` feature, both give an error.

#[cfg(not(feature = "zstd"))]
pub(crate) use self::absent::{Decompressor, compress};
#[cfg(feature = "zstd")]
pub(crate) use self::present::{Decompressor, compress};

#[cfg(feature = "zstd")]
mod present {
    use std::io::{self, BufRead, BufReader, Read, Write};

    use zstd::stream::raw::{self, DParameter, Operation};
    use zstd::stream::write;
    use zstd::zstd_safe::DCtx;

    use crate::error::{Error, ErrorKind, Result};
    use crate::limits::{Limit, Limits};

    /// zstd bounds a window by its logarithm, and only within this range.
    fn window_log(limits: &Limits) -> u32 {
        limits.get(Limit::ZstdWindowBytes).max(1).ilog2().clamp(10, if usize::BITS == 64 { 31 } else { 30 })
    }

    /// Reads any number of frames.
    ///
    /// What zstd decodes before it meets a fault depends on the pieces that it works in. So it gets its
    /// input, and room for its output, in pieces that do not depend on how reads are cut.
    pub(crate) struct Decompressor<R>(BufReader<Frames<R>>);

    impl<R: Read> Decompressor<R> {
        pub(crate) fn new(source: R, limits: &Limits) -> Result<Self> {
            let (mut decoder, window_log) = (raw::Decoder::new()?, window_log(limits));
            decoder.set_parameter(DParameter::WindowLogMax(window_log))?;
            let source = BufReader::with_capacity(DCtx::in_size(), FullReads { source, failure: None });
            let frames = Frames { source, decoder, window_log, is_between_frames: true };
            Ok(Self(BufReader::with_capacity(DCtx::out_size(), frames)))
        }
    }

    impl<R: Read> Read for Decompressor<R> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.fill_buf()?.read(buffer).inspect(|&length| self.0.consume(length))
        }
    }

    struct Frames<R> {
        source: BufReader<FullReads<R>>,
        decoder: raw::Decoder<'static>,
        window_log: u32,
        is_between_frames: bool,
    }

    impl<R: Read> Read for Frames<R> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            loop {
                let input = match self.source.fill_buf()? {
                    [] if self.is_between_frames => return Ok(0),
                    // Given all of a frame at once, zstd takes a shortcut that does not check the window.
                    input if self.is_between_frames => &input[..1],
                    input => input,
                };
                let has_ended = input.is_empty();
                let step =
                    self.decoder.run_on_buffers(input, buffer).map_err(|cause| explain(&cause, self.window_log))?;
                self.source.consume(step.bytes_read);
                self.is_between_frames = step.remaining == 0;
                if step.bytes_written > 0 {
                    return Ok(step.bytes_written);
                } else if has_ended && !self.is_between_frames {
                    return Err(Error::new(ErrorKind::Compression, "the zstd data is truncated").into());
                }
            }
        }
    }

    fn explain(cause: &io::Error, window_log: u32) -> Error {
        // The binding gives the name of zstd's error code, and not the code.
        let message = match cause.to_string() {
            name if name.contains("too much memory") => {
                let what = "zstd window size in bytes, whose limit is rounded down to a power of two,";
                return Limit::ZstdWindowBytes.exceeded_by(&what, 1 << window_log);
            }
            name if name.contains("frame descriptor") => "trailing bytes after the last zstd frame".into(),
            name if name.contains("Dictionary mismatch") => {
                "the zstd data needs a dictionary, and .omts allows none; decompress it with `zstd -d -D` first".into()
            }
            name if name.contains("corruption") => {
                format!("the zstd data is damaged ({name}), or needs a dictionary that it does not name")
            }
            name => format!("the zstd data is damaged ({name})"),
        };
        Error::new(ErrorKind::Compression, message)
    }

    /// Gives less than was asked for only at the end, or before a failure.
    struct FullReads<R> {
        source: R,
        failure: Option<io::Error>,
    }

    impl<R: Read> Read for FullReads<R> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            let mut filled = 0;
            while filled < buffer.len() && self.failure.is_none() {
                match self.source.read(&mut buffer[filled..]) {
                    Ok(0) => break,
                    Ok(length) => filled += length,
                    Err(failure) => self.failure = Some(failure),
                }
            }
            self.failure.take_if(|_| filled == 0).map_or(Ok(filled), Err)
        }
    }

    /// Writes the `size` bytes that `produce` writes as one frame with a checksum.
    pub(crate) fn compress(
        out: &mut dyn Write,
        size: u64,
        limits: &Limits,
        threads: usize,
        produce: &mut dyn FnMut(&mut dyn Write) -> Result<()>,
    ) -> Result<()> {
        let mut encoder = write::Encoder::new(out, zstd::DEFAULT_COMPRESSION_LEVEL)?;
        encoder.include_checksum(true)?;
        encoder.set_pledged_src_size(Some(size))?;
        // The default level's own window is 2 MiB at most.
        if window_log(limits) < 21 {
            encoder.window_log(window_log(limits))?;
        }
        use_threads(&mut encoder, threads)?;
        produce(&mut encoder)?;
        // If the input ends just where a job does, timing would decide whether that job closes the frame.
        encoder.flush()?;
        encoder.finish()?;
        Ok(())
    }

    /// With one worker or many, zstd cuts the same jobs and so writes the same bytes.
    #[cfg(feature = "threads")]
    fn use_threads(encoder: &mut write::Encoder<'_, &mut dyn Write>, threads: usize) -> io::Result<()> {
        /// Each takes about 4 MB.
        const MOST_WORKERS: usize = 6;
        encoder.multithread(threads.min(MOST_WORKERS) as u32)?;
        encoder.set_parameter(zstd::stream::raw::CParameter::JobSize(1 << 20))
    }

    #[cfg(not(feature = "threads"))]
    fn use_threads(_: &mut write::Encoder<'_, &mut dyn Write>, _: usize) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(not(feature = "zstd"))]
mod absent {
    use std::io::{self, Read, Write};

    use crate::error::{Error, ErrorKind, Result};
    use crate::limits::Limits;

    fn unavailable() -> Error {
        Error::new(ErrorKind::Compression, "this build cannot read or write zstd; turn on the `zstd` feature of omtsf")
    }

    pub(crate) struct Decompressor<R>(std::convert::Infallible, std::marker::PhantomData<R>);

    impl<R> Decompressor<R> {
        pub(crate) fn new(_: R, _: &Limits) -> Result<Self> {
            Err(unavailable())
        }
    }

    impl<R> Read for Decompressor<R> {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            match self.0 {}
        }
    }

    pub(crate) fn compress(
        _: &mut dyn Write,
        _: u64,
        _: &Limits,
        _: usize,
        _: &mut dyn FnMut(&mut dyn Write) -> Result<()>,
    ) -> Result<()> {
        Err(unavailable())
    }
}
