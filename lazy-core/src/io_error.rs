//! An I/O error that a memo can hand to every reader.

use std::error::Error;
use std::fmt::{self, Debug, Display, Formatter};
use std::io;
use std::sync::Arc;

/// An [`io::Error`] that can be cloned, so that every reader of a sequence can return it.
///
/// It prints as the original does, and `?` converts in both directions, also from a reference.
/// [`into_io_lseq`](crate::IteratorExt::into_io_lseq) makes a sequence of them.
///
/// If the original has a payload, as one from [`io::Error::other`] does, that is its
/// [`source`](Error::source).
///
/// ```
/// use std::{fs, io};
/// use lazy_core::{IoError, Promise, delay};
///
/// fn length(file: &Promise<Result<String, IoError>>) -> io::Result<usize> {
///     Ok(file.force_ok()?.len())
/// }
///
/// let file = delay!(Ok(fs::read_to_string("no such file")?));
/// assert_eq!(length(&file).unwrap_err().kind(), io::ErrorKind::NotFound);
/// ```
#[derive(Clone)]
pub struct IoError(Arc<io::Error>);

impl IoError {
    /// The original's kind. For its other methods, use `as_ref`.
    ///
    /// ```
    /// use std::io::{Error, ErrorKind};
    ///
    /// let error = lazy_core::IoError::from(Error::from(ErrorKind::TimedOut));
    /// assert_eq!(error.kind(), ErrorKind::TimedOut);
    /// ```
    pub fn kind(&self) -> io::ErrorKind {
        self.0.kind()
    }

    #[inline]
    pub(crate) fn share<T>(result: io::Result<T>) -> Result<T, Self> {
        result.map_err(Self::from)
    }
}

impl AsRef<io::Error> for IoError {
    fn as_ref(&self) -> &io::Error {
        &self.0
    }
}

impl From<io::Error> for IoError {
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(|error| Self(Arc::new(error)))
    }
}

/// The original if it is not shared, or else an error with its kind, message and system code,
/// whose [`source`](Error::source) is the original's payload.
impl From<IoError> for io::Error {
    fn from(error: IoError) -> Self {
        Arc::try_unwrap(error.0).unwrap_or_else(|shared| match shared.raw_os_error() {
            Some(code) => Self::from_raw_os_error(code),
            None => Self::new(shared.kind(), IoError(shared)),
        })
    }
}

impl From<&IoError> for io::Error {
    fn from(error: &IoError) -> Self {
        error.clone().into()
    }
}

impl Debug for IoError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Debug::fmt(&self.0, f)
    }
}

impl Display for IoError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.0, f)
    }
}

impl Error for IoError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        // `io::Error::source` skips the payload, which would leave no way to it from a shared error.
        Some(self.0.get_ref()?)
    }
}
