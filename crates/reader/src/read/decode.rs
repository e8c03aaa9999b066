//! From bytes to text with `\n` line ends.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::quoted;
use crate::{ErrorKind, InputError, Message, Setting};

/// The text of `file`, from UTF-8, UTF-16 or a Windows code page, with `\n` line ends.
///
/// # Errors
/// If the bytes are not text.
pub fn decode(file: &str, bytes: &[u8]) -> Result<String, InputError> {
    decode_noting(bytes, None).map(|(text, _)| text).map_err(|error| error.in_file(file))
}

/// Also returns a note if the encoding was a guess.
pub(super) fn decode_noting(
    bytes: &[u8],
    named: Option<&str>,
) -> Result<(String, Option<Message>), InputError> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(ErrorKind::Encoding.error("UTF-32 is not supported; save the file as UTF-8"));
    }
    let (encoding, guessed) = match (Encoding::for_bom(bytes), named) {
        (Some((encoding, _)), _) => (encoding, false),
        (None, Some(name)) => {
            let unknown =
                || ErrorKind::Encoding.error(format!("there is no encoding {}", quoted(name)));
            (Encoding::for_label(name.as_bytes()).ok_or_else(unknown)?, false)
        }
        (None, None) => detect(bytes),
    };
    let (text, damaged) = encoding.decode_with_bom_removal(bytes);
    let text = without_fence(with_plain_line_ends(&text));

    let line = |at: usize| 1 + text[..at].matches('\n').count();
    if let Some(at) = text.bytes().position(|byte| matches!(byte, 0..=0x08 | 0x0e..=0x1a)) {
        return Err(ErrorKind::Encoding
            .error("this is not text: it holds control characters")
            .at(line(at)));
    }
    if let Some(at) = damaged.then(|| text.find('\u{fffd}')).flatten() {
        let cause = Message::from(format!(
            "this is not valid {}; name the encoding with ",
            encoding.name()
        ))
        .setting(Setting::Encoding);
        return Err(ErrorKind::Encoding.error(cause).at(line(at)));
    }
    let note = Message::from(format!(
        "read as {}; if letters look wrong, name the encoding with ",
        encoding.name()
    ))
    .setting(Setting::Encoding);
    Ok((text, guessed.then_some(note)))
}

/// A Ctrl-Z ends some files from DOS, and joined files carry each other's byte-order marks.
fn with_plain_line_ends(text: &str) -> String {
    const REWRITES: [(&str, &str); 4] =
        [("\r\r\n", "\n"), ("\r\n", "\n"), ("\r", "\n"), ("\u{feff}", "")];
    // Looking is many times faster than replacing, and most texts need few of these.
    let rewrite = |text: String, (old, new): (&str, &str)| {
        if text.contains(old) { text.replace(old, new) } else { text }
    };
    REWRITES.into_iter().fold(text.trim_end_matches('\x1a').to_owned(), rewrite)
}

/// Text copied from a chat or a wiki may come inside a Markdown fence. Its lines keep their numbers.
fn without_fence(text: String) -> String {
    let inside = text.strip_prefix("```").and_then(|rest| rest.trim_end().strip_suffix("```"));
    inside.and_then(|inside| Some(inside[inside.find('\n')?..].to_owned())).unwrap_or(text)
}

/// The encoding of bytes without a mark, and whether it is a guess.
fn detect(bytes: &[u8]) -> (&'static Encoding, bool) {
    let head = &bytes[..bytes.len().min(4096)];
    let zeros =
        |parity: usize| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    if zeros(0).max(zeros(1)) * 10 > head.len() && zeros(0).min(zeros(1)) * 10 < head.len() {
        return (if zeros(1) > zeros(0) { UTF_16LE } else { UTF_16BE }, false);
    }
    if str::from_utf8(bytes).is_ok() {
        return (UTF_8, false);
    }
    // Mostly good UTF-8 is damaged UTF-8. Read as a code page, it would split destinations.
    let (mut good, mut bad) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        bad += usize::from(!chunk.invalid().is_empty());
    }
    if good >= bad {
        return (UTF_8, false);
    }
    // From a few accents the detector cannot tell Italian from Lithuanian.
    const WESTERN: &str = "äöüßÄÖÜàâçèéêëìîïòôùûœÀÇÈÉÌÎÒÙáíóúñåÅ°\u{a0}’–„“”€«»";
    let is_western = |run: &[u8]| {
        run.len() < 3 && WINDOWS_1252.decode(run).0.chars().all(|c| WESTERN.contains(c))
    };
    if bytes.split(u8::is_ascii).filter(|run| !run.is_empty()).take(10_000).all(is_western) {
        return (WINDOWS_1252, true);
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let start = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0).saturating_sub(64);
    let end = bytes.len().min(start + (1 << 18));
    detector.feed(&bytes[start..end], end == bytes.len());
    (detector.guess(None, Utf8Detection::Deny), true)
}
