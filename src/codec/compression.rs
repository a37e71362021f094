//! The zstd layer (SPEC-007 §6).

#[cfg(not(feature = "zstd"))]
pub(crate) use self::absent::{Decompressor, compress};
#[cfg(feature = "zstd")]
pub(crate) use self::present::{Decompressor, compress};

#[cfg(feature = "zstd")]
mod present {
    use std::io::{self, BufRead, BufReader, Read, Write};

    use zstd::stream::{read, write};

    use crate::error::{Error, ErrorKind, Result};
    use crate::limits::{Limit, Limits};
    use crate::threads::Threads;

    /// Reads any number of frames. The errors of `R` must be our own, to tell them from those of zstd.
    ///
    /// zstd judges a bad frame differently when it has all of it at once. So it gets its input, and room for its
    /// output, in pieces that do not depend on how reads are cut.
    pub(crate) struct Decompressor<R> {
        frames: BufReader<read::Decoder<'static, BufReader<FullReads<R>>>>,
        widest_window: u64,
    }

    impl<R: Read> Decompressor<R> {
        pub(crate) fn new(source: R, limits: &Limits) -> Result<Self> {
            const LOWEST_LOG: u32 = 10;
            const HIGHEST_LOG: u32 = if usize::BITS == 64 { 31 } else { 30 };
            let widest_window = limits.get(Limit::ZstdWindowBytes);
            let mut frames = read::Decoder::new(FullReads { source, failure: None })?;
            frames.window_log_max(widest_window.max(1).ilog2().clamp(LOWEST_LOG, HIGHEST_LOG))?;
            Ok(Self { frames: BufReader::with_capacity(zstd::zstd_safe::DCtx::out_size(), frames), widest_window })
        }

        fn explain(&self, cause: &io::Error) -> Error {
            // The binding gives the name of zstd's error code, and not the code.
            let message = match cause.to_string() {
                name if name.contains("too much memory") => return Limit::ZstdWindowBytes.exceeded(self.widest_window),
                name if name.contains("frame descriptor") => "trailing bytes after the last zstd frame".into(),
                _ if cause.kind() == io::ErrorKind::UnexpectedEof => "the zstd data is truncated".into(),
                name => format!("the zstd data is damaged ({name})"),
            };
            Error::new(ErrorKind::Compression, message)
        }
    }

    impl<R: Read> Read for Decompressor<R> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            let read = self.frames.fill_buf().and_then(|mut decoded| decoded.read(buffer));
            let read = read.inspect(|&length| self.frames.consume(length));
            read.map_err(|cause| cause.downcast::<Error>().unwrap_or_else(|cause| self.explain(&cause)).into())
        }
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

    /// Writes all that `produce` writes as one frame with a checksum.
    pub(crate) fn compress(
        out: &mut dyn Write,
        threads: Threads,
        produce: &mut dyn FnMut(&mut dyn Write) -> Result<()>,
    ) -> Result<()> {
        let mut encoder = write::Encoder::new(out, zstd::DEFAULT_COMPRESSION_LEVEL)?;
        encoder.include_checksum(true)?;
        share_out(&mut encoder, threads)?;
        produce(&mut encoder)?;
        // If the input ends just where a job does, timing would decide whether that job closes the frame.
        encoder.flush()?;
        encoder.finish()?;
        Ok(())
    }

    /// With one worker or many, zstd cuts the same jobs and so writes the same bytes.
    #[cfg(feature = "threads")]
    fn share_out(encoder: &mut write::Encoder<'_, &mut dyn Write>, threads: Threads) -> io::Result<()> {
        /// Each takes about 4 MB.
        const MOST_WORKERS: usize = 6;
        encoder.multithread(threads.count().min(MOST_WORKERS) as u32)?;
        encoder.set_parameter(zstd::stream::raw::CParameter::JobSize(1 << 20))
    }

    #[cfg(not(feature = "threads"))]
    fn share_out(_: &mut write::Encoder<'_, &mut dyn Write>, _: Threads) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(not(feature = "zstd"))]
mod absent {
    use std::io::{self, Read, Write};

    use crate::error::{Error, ErrorKind, Result};
    use crate::limits::Limits;
    use crate::threads::Threads;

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
        _: Threads,
        _: &mut dyn FnMut(&mut dyn Write) -> Result<()>,
    ) -> Result<()> {
        Err(unavailable())
    }
}
