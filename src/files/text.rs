//! Turning the bytes of a user's file into text, whatever saved it.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, MACINTOSH, SHIFT_JIS, UTF_16BE, UTF_16LE, WINDOWS_1252, WINDOWS_1253};

/// Decoded text, without a byte-order mark.
#[derive(Debug)]
pub struct Decoded {
    pub text: String,
    /// The name of the code page, when the file did not say and it had to be guessed.
    pub guessed_encoding: Option<&'static str>,
}

/// Reads UTF-8, UTF-16 with or without a mark, or a legacy code page. `None` if the bytes are not text.
pub fn decode(bytes: Vec<u8>) -> Option<Decoded> {
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(&bytes));
    let decoded = match marked {
        Some(encoding) => Decoded { text: encoding.decode(&bytes).0.into_owned(), guessed_encoding: None },
        None => match String::from_utf8(bytes) {
            Ok(text) => Decoded { text, guessed_encoding: None },
            Err(error) if !is_text(error.as_bytes()) => return None,
            Err(error) => damaged_utf8(error.as_bytes()).unwrap_or_else(|| legacy(error.as_bytes())),
        },
    };
    is_text(decoded.text.as_bytes()).then_some(decoded)
}

/// Reads the bytes in an encoding that the user chose, unless a byte-order mark says otherwise.
pub fn decode_as(bytes: &[u8], encoding: &'static Encoding) -> Option<Decoded> {
    let text = encoding.decode(bytes).0.into_owned();
    is_text(text.as_bytes()).then_some(Decoded { text, guessed_encoding: None })
}

/// Allows the odd control character, as noise on a serial line leaves, and padding at the end.
fn is_text(bytes: &[u8]) -> bool {
    let end = bytes.iter().rposition(|byte| *byte != 0).map_or(bytes.len(), |last| last + 1);
    let head = &bytes[..end.min(8192)];
    let controls = head.iter().filter(|byte| **byte < 0x20 && !b"\t\n\r\x0c\x1a\x1b".contains(byte)).count();
    controls * 50 <= head.len()
}

/// UTF-8 with a few stray bytes. A code page forms valid sequences only by chance.
fn damaged_utf8(bytes: &[u8]) -> Option<Decoded> {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    let text = || String::from_utf8_lossy(bytes).into_owned();
    (valid >= invalid * 4 || (invalid == 1 && valid > 0))
        .then(|| Decoded { text: text(), guessed_encoding: Some("UTF-8") })
}

fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(256);
    let mostly_zero = |side: usize| pairs().filter(|pair| pair[side] == 0).count() * 2 > pairs().count();
    match (mostly_zero(0), mostly_zero(1)) {
        (true, false) => Some(UTF_16BE),
        (false, true) => Some(UTF_16LE),
        _ => None,
    }
}

fn legacy(bytes: &[u8]) -> Decoded {
    // Statistics cannot tell code pages apart by a few unit signs, so those are recognised by where they stand.
    if let Some((name, text)) = with_dos_or_mac_signs(bytes).or_else(|| with_two_byte_signs(bytes)) {
        return Decoded { text, guessed_encoding: Some(name) };
    }
    let head = &bytes[..bytes.len().min(1 << 16)];
    let guess = if bytes.iter().all(|byte| byte.is_ascii() || b"\xb0\xb5\xb1".contains(byte)) {
        WINDOWS_1252
    } else {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(head, true);
        detector.guess(None, Utf8Detection::Deny)
    };
    // Nor can they when a few other letters are about. Of equals the last is taken, so the guess wins a tie.
    let pages = [BIG5, SHIFT_JIS, EUC_KR, GBK, MACINTOSH, WINDOWS_1253, WINDOWS_1252, guess];
    let pages = std::iter::once(None).chain(pages.map(Some));
    let read = |page: Option<&'static Encoding>, bytes: &[u8]| match page {
        Some(encoding) => encoding.decode(bytes).0.into_owned(),
        None => dos(bytes),
    };
    let page = pages.max_by_key(|page| quoted_units(&read(*page, head))).flatten();
    Decoded { text: read(page, bytes), guessed_encoding: Some(page.map_or("IBM437", Encoding::name)) }
}

/// How many quoted values end in a unit with a sign in it, as `"4.7 kΩ"` does.
fn quoted_units(text: &str) -> usize {
    let has_unit = |value: &&str| {
        let unit = value.trim_start_matches(|c: char| c.is_ascii_digit() || "-., ".contains(c));
        let unit = unit.replace('μ', "µ").replace('\u{2126}', "Ω");
        value.contains(|c: char| c.is_ascii_digit())
            && ["Ω", "mΩ", "kΩ", "MΩ", "µF", "µH", "µA", "µV", "µs", "°C"].contains(&&*unit)
    };
    text.split('"').filter(has_unit).count()
}

/// Code page 437, which `encoding_rs` lacks.
fn dos(bytes: &[u8]) -> String {
    const UPPER_HALF: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
        └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";
    let all: Vec<char> = (0..0x80).map(char::from).chain(UPPER_HALF.chars()).collect();
    bytes.iter().map(|byte| all[usize::from(*byte)]).collect()
}

/// Text whose only non-ASCII bytes are one code page's µ, Ω and °, none of them inside a word.
fn with_dos_or_mac_signs(bytes: &[u8]) -> Option<(&'static str, String)> {
    const PAGES: [(&str, [u8; 3]); 3] =
        [("IBM437", [0xe6, 0xea, 0xf8]), ("macintosh", [0xb5, 0xbd, 0xa1]), ("windows-1253", [0xb5, 0xd9, 0xb0])];
    let sign = |at: usize, signs: &[u8; 3]| {
        let follows_word = at > 0 && bytes[at - 1].is_ascii_alphabetic() && !b"kKMm".contains(&bytes[at - 1]);
        let sign = ['µ', 'Ω', '°'][signs.iter().position(|sign| *sign == bytes[at])?];
        (!follows_word).then_some(sign)
    };
    if bytes.iter().all(|byte| byte.is_ascii() || b"\xb0\xb5".contains(byte)) {
        return None;
    }
    PAGES.iter().find_map(|(name, signs)| {
        let chars =
            (0..bytes.len()).map(|at| if bytes[at].is_ascii() { Some(char::from(bytes[at])) } else { sign(at, signs) });
        Some((*name, chars.collect::<Option<String>>()?))
    })
}

/// Text in an East Asian code page whose only non-ASCII characters are unit signs.
fn with_two_byte_signs(bytes: &[u8]) -> Option<(&'static str, String)> {
    [GBK, EUC_KR, SHIFT_JIS, BIG5].into_iter().find_map(|encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
        text.chars()
            .all(|c| c.is_ascii() || "μΩ\u{2126}Δ°℃±×".contains(c))
            .then(|| (encoding.name(), text.into_owned()))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "0.22 µF, 10 kΩ, 25 °C";
        let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [
            [b"\xef\xbb\xbf", text.as_bytes()].concat(),
            [&b"\xff\xfe"[..], &utf16].concat(),
            utf16.clone(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            b"0.22 \xe6F, 10 k\xea, 25 \xf8C".to_vec(),
            b"0.22 \xb5F, 10 k\xbd, 25 \xa1C".to_vec(),
            b"0.22 \xb5F, 10 k\xd9, 25 \xb0C".to_vec(),
        ] {
            assert_eq!(decode(bytes).unwrap().text, text);
        }
        assert_eq!(decode(b"0.22 \xb5F 25 \xb0C".to_vec()).unwrap().text, "0.22 µF 25 °C");
        for page in [GBK, EUC_KR, SHIFT_JIS, BIG5] {
            assert_eq!(decode(page.encode("210 mΩ, 25 °C").0.into_owned()).unwrap().text, "210 mΩ, 25 °C");
        }
    }

    #[test]
    fn quoted_units_settle_the_code_page_of_a_text_with_other_letters() {
        let text = r#"notes: "this one’s cell", r0: "150 mΩ", ambient: "25 °C""#;
        for page in [WINDOWS_1253, GBK, EUC_KR, SHIFT_JIS, MACINTOSH] {
            assert_eq!(decode(page.encode(text).0.into_owned()).unwrap().text, text, "{}", page.name());
        }
        let dos_text = decode(b"\"f\x81r M\x84rz\", \"0.22 \xe6F\", \"10 k\xea\"".to_vec()).unwrap().text;
        assert_eq!(dos_text, r#""für März", "0.22 µF", "10 kΩ""#);
        assert_eq!(dos(b"\x80\xff"), "Ç\u{a0}");
    }

    #[test]
    fn a_stray_byte_or_padding_spoils_nothing_else() {
        assert_eq!(decode(b"25 \xc2\xb0C \xff".to_vec()).unwrap().text, "25 °C \u{fffd}");
        assert!(decode([&b"1,2\n"[..], &[0; 508]].concat()).is_some());
    }

    #[test]
    fn binary_is_not_text() {
        assert!(decode(b"PK\x03\x04\x14\x00\x06\x00".to_vec()).is_none());
    }
}
