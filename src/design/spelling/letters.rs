//! Letters that an encoding or a file system has spelt in another way.

use once_cell::sync::Lazy;

/// What Windows-1252 has for the bytes 0x80 to 0x9f. It agrees with Latin-1 on all others.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Each accent, the small letters that bear it, and the same letters without it. These are the
/// canonical decompositions of the Unicode Character Database for Latin, Greek, Cyrillic and kana.
const ACCENTS: &[(char, &str, &str)] = &[
    ('\u{300}', "àèìòùǜǹѐѝḕṑẁầằềồờừỳ", "aeiouünеиēōwâăêôơưy"),
    ('\u{301}', "áéíóúýćĺńŕśźǘǵǻǽǿΐάέήίΰόύώѓќḉḗḯḱḿṍṓṕṹẃấắếốớứ", "aeiouyclnrszügåæøϊαεηιϋουωгкçēïkmõōpũwâăêôơư"),
    ('\u{302}', "âêîôûĉĝĥĵŝŵŷẑậệộ", "aeioucghjswyzạẹọ"),
    ('\u{303}', "ãñõĩũṽẫẵẽễỗỡữỹ", "anoiuvâăeêôơưy"),
    ('\u{304}', "āēīōūǖǟǡǣǭȫȭȱȳӣӯḡḹṝ", "aeiouüäȧæǫöõȯyиуgḷṛ"),
    ('\u{306}', "ăĕğĭŏŭйўӂӑӗḝặ", "aegiouиужаеȩạ"),
    ('\u{307}', "ċėġżȧȯḃḋḟḣṁṅṗṙṡṥṧṩṫẇẋẏẛ", "cegzaobdfhmnprsśšṣtwxyſ"),
    ('\u{308}', "äëïöüÿϊϋёїӓӛӝӟӥӧӫӭӱӵӹḧṏṻẅẍẗ", "aeiouyιυеіаәжзиоөэучыhõūwxt"),
    ('\u{309}', "ảẩẳẻểỉỏổởủửỷ", "aâăeêioôơuưy"),
    ('\u{30a}', "åůẘẙ", "auwy"),
    ('\u{30b}', "őűӳ", "ouу"),
    ('\u{30c}', "čďěľňřšťžǎǐǒǔǚǧǩǯǰȟ", "cdelnrstzaiouügkʒjh"),
    ('\u{30f}', "ȁȅȉȍȑȕѷ", "aeioruѵ"),
    ('\u{311}', "ȃȇȋȏȓȗ", "aeioru"),
    ('\u{31b}', "ơư", "ou"),
    ('\u{323}', "ḅḍḥḳḷṃṇṛṣṭṿẉẓạẹịọợụựỵ", "bdhklmnrstvwzaeioơuưy"),
    ('\u{324}', "ṳ", "u"),
    ('\u{325}', "ḁ", "a"),
    ('\u{326}', "șț", "st"),
    ('\u{327}', "çģķļņŗşţȩḑḩ", "cgklnrstedh"),
    ('\u{328}', "ąęįųǫ", "aeiuo"),
    ('\u{32d}', "ḓḙḽṋṱṷ", "delntu"),
    ('\u{32e}', "ḫ", "h"),
    ('\u{330}', "ḛḭṵ", "eiu"),
    ('\u{331}', "ḇḏḵḻṉṟṯẕẖ", "bdklnrtzh"),
    ('\u{3099}', "がぎぐげござじずぜぞだぢづでどばびぶべぼゔガギグゲゴザジズゼゾダヂヅデドバビブベボヴヷヸヹヺ", "かきくけこさしすせそたちつてとはひふへほうカキクケコサシスセソタチツテトハヒフヘホウワヰヱヲ"),
    ('\u{309a}', "ぱぴぷぺぽパピプペポ", "はひふへほハヒフヘホ"),
];

/// Reads bytes that are not UTF-8 as Windows-1252.
pub fn from_windows_1252(bytes: &[u8]) -> String {
    let special = |byte: u8| WINDOWS_1252.chars().nth(usize::from(byte.checked_sub(0x80)?));
    bytes.iter().map(|&byte| special(byte).unwrap_or(char::from(byte))).collect()
}

/// The text that was meant, if this one is UTF-8 that was read as Latin-1 or Windows-1252.
pub fn unscrambled(text: &str) -> Option<String> {
    let special = |c: char| Some(0x80 + WINDOWS_1252.chars().position(|known| known == c)? as u8);
    let bytes: Option<_> = text.chars().map(|c| c.try_into().ok().or_else(|| special(c))).collect();
    String::from_utf8(bytes?).ok().filter(|meant| meant != text)
}

/// Appends a small letter, with its accents as characters of their own.
pub fn push_decomposed(text: &mut String, letter: char) {
    static PARTS: Lazy<Vec<(char, char, char)>> = Lazy::new(|| {
        let mut parts = Vec::new();
        for &(accent, composed, bare) in ACCENTS {
            parts.extend(composed.chars().zip(bare.chars()).map(|(c, bare)| (c, bare, accent)));
        }
        parts.sort_unstable();
        parts
    });
    if letter.is_ascii() {
        return text.push(letter);
    }
    match PARTS.binary_search_by_key(&letter, |parts| parts.0).map(|position| PARTS[position]) {
        Ok((_, bare, accent)) => {
            push_decomposed(text, bare);
            text.push(accent);
        }
        Err(_) => text.push(letter),
    }
}
