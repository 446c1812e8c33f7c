//! Bytes to text, in the encodings in which editors save files.

use super::file_type;
use crate::model::limits;

/// The characters of Windows-1252 from 0x80 to 0x9F. Its other bytes are their own code points.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{fffd}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{fffd}', 'Ž', '\u{fffd}', //
    '\u{fffd}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{fffd}', 'ž', 'Ÿ',
];

/// The text of a model file: UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark.
///
/// # Errors
///
/// A sentence for the user, if the file is binary or far past the limit on size.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    // UTF-16 doubles a file. The exact limit applies to the text.
    if bytes.len() > 2 * limits::FILE_BYTES + 2 {
        return Err(file_type::too_large());
    }
    let text = match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => utf8_or_windows_1252(rest),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err("this file is in UTF-32; save it as UTF-8".into());
        }
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ if is_often_zero(bytes, 1) => utf16(bytes, u16::from_le_bytes),
        _ if is_often_zero(bytes, 0) => utf16(bytes, u16::from_be_bytes),
        _ => utf8_or_windows_1252(bytes),
    };
    file_type::binary(&text).map_or(Ok(text), Err)
}

/// A model is largely ASCII, so in UTF-16 the same byte of many pairs is zero, and the other one seldom is.
fn is_often_zero(bytes: &[u8], position: usize) -> bool {
    let zeros = |position: usize| bytes.chunks_exact(2).filter(|pair| pair[position] == 0).count();
    bytes.contains(&0) && zeros(position) > bytes.len() / 16 && zeros(position) > 4 * zeros(1 - position)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, odd_byte) = bytes.as_chunks();
    let characters = char::decode_utf16(pairs.iter().copied().map(unit));
    let mut text: String = characters.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect();
    // Half a character is a line break that some tool appended, or else a sign of damage.
    text.extend(odd_byte.iter().map(|&byte| if byte == b'\n' { '\n' } else { char::REPLACEMENT_CHARACTER }));
    text
}

/// Line by line, since a file that several people edited may hold both.
fn utf8_or_windows_1252(bytes: &[u8]) -> String {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let mut text = String::with_capacity(bytes.len());
    for line in bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')) {
        match str::from_utf8(line) {
            Ok(line) => text.push_str(line),
            Err(_) => text.extend(line.iter().map(|&byte| match byte {
                0x80..=0x9f => WINDOWS_1252[usize::from(byte - 0x80)],
                _ => char::from(byte),
            })),
        }
    }
    text
}
