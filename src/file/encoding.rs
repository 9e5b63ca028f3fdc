//! Bytes to text and back, for files as editors really save them.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Span;
use super::line_ends::{self, LineEnds};

type CodePage = &'static encoding_rs::Encoding;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Charset {
    #[default]
    Utf8,
    Utf16Le,
    Utf16Be,
    Utf32Le,
    Utf32Be,
    Legacy(CodePage),
}

/// How a file was saved, so that it can be saved that way again.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Encoding {
    charset: Charset,
    bom: bool,
    line_ends: LineEnds,
}

pub struct Decoded {
    /// It has `\n` line ends and no byte-order mark.
    pub text: String,
    pub encoding: Encoding,
    /// The lines that are not valid Unicode, whose other-than-ASCII characters are a guess.
    pub guessed: Vec<Span>,
    /// The code page that they were read in.
    pub code_page: &'static str,
}

fn detect(bytes: &[u8]) -> Charset {
    // Without a mark, the zero half of the first character, which is ASCII, gives it away.
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, _, 0, 0, 0, ..] => Charset::Utf32Le,
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => Charset::Utf32Be,
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => Charset::Utf16Le,
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => Charset::Utf16Be,
        _ => Charset::Utf8,
    }
}

fn utf32(bytes: &[u8], number: fn([u8; 4]) -> u32) -> Option<Cow<'_, str>> {
    let (units, []) = bytes.as_chunks::<4>() else { return None };
    units.iter().map(|&unit| char::from_u32(number(unit))).collect()
}

/// `None` for a file that is not text.
pub fn decode(bytes: &[u8]) -> Option<Decoded> {
    let charset = detect(bytes);
    let narrow = narrowed(bytes, charset)?;
    let unmarked = without_boms(&narrow);
    let bom = unmarked.len() < narrow.len();
    // DOS ends a file with Ctrl-Z.
    let bytes = unmarked.strip_suffix(b"\x1a").unwrap_or(unmarked);
    if bytes.contains(&0) {
        return None;
    }

    let declared = declared(bytes);
    let code_page =
        declared.unwrap_or_else(|| guess(lines(bytes).filter(|line| !is_mostly_utf8(line))));
    let DecodedLines { text, invalid, has_utf8_letters } = decode_lines(bytes, code_page);
    let is_legacy = !invalid.is_empty() && !has_utf8_letters && !bom;
    let encoding = Encoding {
        charset: if is_legacy { Charset::Legacy(code_page) } else { charset },
        bom,
        line_ends: LineEnds::of(bytes, &text),
    };
    let guessed = if declared.is_some() { Vec::new() } else { invalid };
    Some(Decoded { text, encoding, guessed, code_page: code_page.name() })
}

/// UTF-16 and UTF-32 as UTF-8, or `None` if they are not valid. Other bytes stay as they are.
fn narrowed(bytes: &[u8], charset: Charset) -> Option<Cow<'_, [u8]>> {
    let text = match charset {
        Charset::Utf16Le => UTF_16LE.decode_without_bom_handling_and_without_replacement(bytes)?,
        Charset::Utf16Be => UTF_16BE.decode_without_bom_handling_and_without_replacement(bytes)?,
        Charset::Utf32Le => utf32(bytes, u32::from_le_bytes)?,
        Charset::Utf32Be => utf32(bytes, u32::from_be_bytes)?,
        Charset::Utf8 | Charset::Legacy(_) => return Some(Cow::Borrowed(bytes)),
    };
    Some(Cow::Owned(text.into_owned().into_bytes()))
}

fn without_boms(mut bytes: &[u8]) -> &[u8] {
    while let Some(rest) = bytes.strip_prefix("\u{feff}".as_bytes()) {
        bytes = rest;
    }
    bytes
}

struct DecodedLines {
    text: String,
    /// The lines of `text` that were not valid UTF-8.
    invalid: Vec<Span>,
    /// Whether some line that was read as UTF-8 is more than ASCII.
    has_utf8_letters: bool,
}

/// Reads each line as UTF-8 if it mostly is, and otherwise in `code_page`.
fn decode_lines(bytes: &[u8], code_page: CodePage) -> DecodedLines {
    let mut text = String::with_capacity(bytes.len());
    let mut invalid = Vec::new();
    let mut has_utf8_letters = false;
    for line in lines(bytes) {
        let start = text.len();
        if is_mostly_utf8(line) {
            has_utf8_letters |= !line.is_ascii();
            for chunk in line.utf8_chunks() {
                text.push_str(chunk.valid());
                text.push_str(&read_in(WINDOWS_1252, chunk.invalid()));
            }
        } else {
            text.push_str(&read_in(code_page, line));
        }
        if std::str::from_utf8(line).is_err() {
            invalid.push(start..text.len());
        }
        text.push('\n');
    }
    // No line end follows the last piece.
    text.pop();
    DecodedLines { text, invalid, has_utf8_letters }
}

fn read_in(code_page: CodePage, bytes: &[u8]) -> Cow<'_, str> {
    let (text, _had_errors) = code_page.decode_without_bom_handling(bytes);
    text
}

/// The code page that an XML file names. It counts only for lines that are not UTF-8, which some
/// programs write whatever they declare.
fn declared(bytes: &[u8]) -> Option<CodePage> {
    let header = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, attribute) = std::str::from_utf8(header).ok()?.split_once("encoding")?;
    let label = attribute.split(['"', '\'']).nth(1)?;
    encoding_rs::Encoding::for_label(label.as_bytes())
        .filter(|code_page| code_page.is_single_byte())
}

/// Whether the line is valid, or has two good letters beyond ASCII for each stray byte.
fn is_mostly_utf8(line: &[u8]) -> bool {
    let stray: usize = line.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    if stray == 0 {
        return true;
    }
    let valid = line.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    2 * stray <= valid.filter(|c| !c.is_ascii()).count()
}

/// The likeliest code page, if it would write the same bytes back. Windows-1252 always does.
fn guess<'a>(lines: impl Iterator<Item = &'a [u8]>) -> CodePage {
    // The detector is slow, and learns no more from a longer sample.
    const SAMPLE: usize = 16 << 10;
    let bytes = lines.collect::<Vec<_>>().join(&b'\n');
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..bytes.len().min(SAMPLE)], bytes.len() <= SAMPLE);
    let likeliest = detector.guess(None, Utf8Detection::Deny);
    let text = read_in(likeliest, &bytes);
    let (written_back, ..) = likeliest.encode(&text);
    if written_back == bytes { likeliest } else { WINDOWS_1252 }
}

fn lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    line_ends::lines(bytes).map(|line| line.bytes)
}

impl Encoding {
    /// Text that the code page cannot hold is written as UTF-8.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        let text = self.line_ends.restore(text);
        let text = if self.bom { format!("\u{feff}{text}") } else { text };
        match self.charset {
            Charset::Utf8 => text.into_bytes(),
            Charset::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Charset::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Charset::Utf32Le => text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            Charset::Utf32Be => text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
            Charset::Legacy(code_page) => {
                let (bytes, _, has_unmappable) = code_page.encode(&text);
                if has_unmappable { text.into_bytes() } else { bytes.into_owned() }
            }
        }
    }
}
