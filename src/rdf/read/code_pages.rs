//! The one-byte encodings that an XML declaration can name.

/// The characters of the bytes 0x80 to 0x9F in windows-1252. Zero marks a byte that has none.
const WINDOWS_1252: [u16; 32] = [
    0x20AC, 0, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0, 0x017D, 0, 0,
    0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0, 0x017E, 0x0178,
];

/// The encoding that the XML declaration at the start of `bytes` names, unless that is a form of Unicode. A
/// declaration that can be read as ASCII is not in UTF-16, whatever it says.
pub fn legacy_encoding(bytes: &[u8]) -> Option<&str> {
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let mut parts = declaration.split(|byte| matches!(byte, b'"' | b'\''));
    parts.find(|part| part.trim_ascii_start().starts_with(b"encoding"))?;
    let name = parts.next()?;
    str::from_utf8(name).ok().filter(|_| !name.get(..3).is_some_and(|start| start.eq_ignore_ascii_case(b"utf")))
}

/// What each byte means in the encoding called `name`, if it is a known one.
pub fn code_page(name: &str) -> Option<fn(u8) -> Option<char>> {
    let key: Vec<u8> = name.bytes().filter(u8::is_ascii_alphanumeric).map(|byte| byte.to_ascii_lowercase()).collect();
    Some(match key.as_slice() {
        b"usascii" | b"ascii" => |byte| byte.is_ascii().then_some(byte.into()),
        b"iso88591" | b"latin1" => |byte| Some(byte.into()),
        b"iso885915" | b"latin9" => latin_9,
        b"windows1252" | b"cp1252" => windows_1252,
        _ => return None,
    })
}

fn windows_1252(byte: u8) -> Option<char> {
    match byte {
        0x80..0xA0 => char::from_u32(WINDOWS_1252[usize::from(byte - 0x80)].into()).filter(|&c| c != '\0'),
        _ => Some(byte.into()),
    }
}

fn latin_9(byte: u8) -> Option<char> {
    Some(match byte {
        0xA4 => '€',
        0xA6 => 'Š',
        0xA8 => 'š',
        0xB4 => 'Ž',
        0xB8 => 'ž',
        0xBC => 'Œ',
        0xBD => 'œ',
        0xBE => 'Ÿ',
        _ => byte.into(),
    })
}
