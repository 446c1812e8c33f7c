//! Files as people save them give the same report as a clean one.

use zonelab::{Options, Report, decode};

use crate::{explore, first_error};

const TCHECKER: &str = "# Café – “à côté”, 5 €
system:s
event:a
clock:1:x

process:P
location:P:l0{initial: : invariant: x <= 2}
location:P:l1{labels: goal} # naïve
edge:P:l0:l1:a{
  provided: x > 1 :
  do: x = 0
}
";

const ZONELAB: &str = "# Café – “à côté”, 5 €
event a

process P {
  clock x
  initial location l0 invariant x <= 2
  location l1 // naïve
  l0 -> l1 on a when x > 1 do reset x
}
check \"goal\" reach P.l1 # the end
";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn windows_1252(text: &str) -> Vec<u8> {
    let byte = |character| match character {
        '€' => 0x80,
        '“' => 0x93,
        '”' => 0x94,
        '–' => 0x96,
        latin => u8::try_from(latin).unwrap(),
    };
    text.chars().map(byte).collect()
}

fn encodings(text: &str) -> [Vec<u8>; 7] {
    let marked = format!("\u{feff}{text}");
    [
        text.into(),
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        windows_1252(text),
    ]
}

fn layouts(text: &str) -> [String; 7] {
    [
        text.into(),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace(' ', "\t"),
        text.replace(' ', "\u{a0}"),
        text.replace('\n', " \t\n"),
        text.trim_end().into(),
    ]
}

fn find_goal(text: &str) -> Report {
    let mut options = Options::default();
    options.labels = text.contains("system").then(|| vec!["goal".into()]);
    zonelab::check(text, &options)
}

#[test]
fn every_encoding_gives_the_same_text() {
    for text in [TCHECKER, ZONELAB].into_iter().flat_map(layouts) {
        for bytes in encodings(&text) {
            assert_eq!(decode(&bytes).as_ref(), Ok(&text));
        }
    }
    let mixed = [b"# \xe9t\xe9\n", "≤ 3".as_bytes()].concat();
    assert_eq!(decode(&mixed).unwrap(), "# été\n≤ 3");
    let mostly_japanese = "# 時間オートマトンの例です。一つの時計があります\nclock x\n";
    assert_eq!(decode(&utf16(mostly_japanese, u16::to_le_bytes)).unwrap(), mostly_japanese);
}

#[test]
fn every_layout_gives_the_same_report() {
    for clean in [TCHECKER, ZONELAB] {
        let expected = find_goal(clean);
        assert!(expected.diagnostics.is_empty() && expected.results[0].witness.is_some(), "{expected:?}");
        for text in layouts(clean) {
            assert_eq!(find_goal(&text), expected, "{text:?}");
            // Pasted text is not decoded, and may keep its byte-order mark.
            assert_eq!(find_goal(&format!("\u{feff}{text}")), expected, "{text:?}");
        }
    }
}

#[test]
fn columns_count_characters_in_every_layout() {
    let tchecker = "# 𝑥\nsystem:s\nprocess:Pé\nlocation:Pé:𝑙{initial: : invariant: oops < 1}\n";
    let zonelab = "# 𝑥\nclock x\nprocess P { initial location l }\ncheck \"é𝑥\" reach x ≤ 1 ∧ oops < 1\n";
    for (clean, column) in [(tchecker, 37), (zonelab, 26)] {
        for text in layouts(clean) {
            let report = explore(&text);
            let range = first_error(&report).unwrap().range;
            assert_eq!((range.line, range.column, range.end_column), (4, column, column + 4), "{text:?}");
            let units: Vec<u16> = text.encode_utf16().collect();
            assert_eq!(String::from_utf16_lossy(&units[range.from as usize..range.to as usize]), "oops");
        }
    }
}

#[test]
fn other_files_are_told_what_they_are() {
    let xml = "<?xml version=\"1.0\"?>\n<svg></svg>";
    let every_byte: Vec<u8> = (0..=255).collect();
    for (bytes, what) in [
        (xml.as_bytes(), "XML file"),
        (&utf16(xml, u16::to_le_bytes), "XML file"),
        (b"\n<!doctype html><title>model.tck</title>", "web page"),
        (b"{\\rtf1\\ansi system:s}", "rich text"),
        (b"%PDF-1.7\n", "PDF"),
        (b"PK\x03\x04\x14\0\0\0", "ZIP"),
        (b"\x7fELF\x02\x01\x01\0\0\0\0\0", "binary"),
        (&every_byte, "binary"),
        (&[0; 64], "binary"),
    ] {
        let message =
            decode(bytes).map_or_else(|refusal| refusal, |text| explore(&text).diagnostics[0].message.clone());
        assert!(message.contains(what) && message.contains("TChecker"), "{what}: {message}");
    }
    assert!(explore("system:s\0\0").diagnostics[0].message.contains("binary"));
}
