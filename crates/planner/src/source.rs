//! Where bytes come from.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::PathBuf;

use crate::Error;

/// A file, or what stands for one. Nothing is read until it is needed.
///
/// Its name appears in messages and in results, and its extension is a hint to the reader.
pub struct Source {
    name: String,
    content: Content,
}

enum Content {
    Path(PathBuf),
    Bytes(Vec<u8>),
    Stream(Box<dyn Read + Send>),
}

impl Source {
    /// The file at `path`.
    pub fn path(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        Self { name: path.to_string_lossy().into_owned(), content: Content::Path(path) }
    }

    /// A file that is already in memory, such as an upload.
    pub fn bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), content: Content::Bytes(bytes.into()) }
    }

    /// All that `stream` yields, such as standard input.
    pub fn stream(name: impl Into<String>, stream: impl Read + Send + 'static) -> Self {
        Self { name: name.into(), content: Content::Stream(Box::new(stream)) }
    }

    /// Its name and its bytes. Reading ends just past `limit`, so the caller can tell an excess.
    pub(crate) fn read(self, limit: u64) -> Result<(String, Vec<u8>), Error> {
        let drain = |stream: &mut dyn Read| {
            let mut bytes = Vec::new();
            stream.take(limit + 1).read_to_end(&mut bytes).map(|_| bytes)
        };
        let bytes = match self.content {
            Content::Path(path) => File::open(path).and_then(|mut file| drain(&mut file)),
            Content::Bytes(bytes) => Ok(bytes),
            Content::Stream(mut stream) => drain(&mut stream),
        };
        match bytes {
            Ok(bytes) => Ok((self.name, bytes)),
            Err(cause) => Err(Error::Read { file: self.name, cause }),
        }
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source").field("name", &self.name).finish_non_exhaustive()
    }
}
