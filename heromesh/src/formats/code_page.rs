//! The characters that the bytes of game text stand for.

use encoding_rs::{Encoding, IBM866, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1254};

use crate::compile::Rules;
use crate::level::Level;
use crate::text::{Piece, pieces, spell_pieces};

// Bytes 128 to 255 of the DOS code pages, which `encoding_rs` lacks.
const CP437: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
    └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";
const CP850: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐\
    └┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u{ad}±‗¾¶§÷¸°¨·¹³²■\u{a0}";
const CP852: &str = "ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐\
    └┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\u{ad}˝˛ˇ˘§÷¸°¨˙űŘř■\u{a0}";
const CP860: &str = "ÇüéâãàÁçêÊèÍÔìÃÂÉÀÈôõòÚùÌÕÜ¢£Ù₧ÓáíóúñÑªº¿Ò¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
    └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";
const CP861: &str = "ÇüéâäàåçêëèÐðÞÄÅÉæÆôöþûÝýÖÜø£Ø₧ƒáíóúÁÍÓÚ¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
    └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";
const CP865: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø₧ƒáíóúñÑªº¿⌐¬½¼¡«¤░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
    └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

/// In every code page the original shows the PC's pictures for bytes 0 to 31.
const CONTROL_PICTURES: &str = " ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";

/// The set's code page, if it is one of Windows' or the Cyrillic one of DOS.
pub(crate) fn encoding(rules: &Rules) -> Option<&'static Encoding> {
    match rules.options.code_page {
        866 | 1125 => Some(IBM866),
        1250 => Some(WINDOWS_1250),
        1251 => Some(WINDOWS_1251),
        1252 => Some(WINDOWS_1252),
        1254 => Some(WINDOWS_1254),
        _ => None,
    }
}

fn decode_dos(bytes: &[u8], rules: &Rules) -> String {
    let upper_half = match rules.options.code_page {
        850 | 858 => CP850,
        852 => CP852,
        860 => CP860,
        861 => CP861,
        865 => CP865,
        _ => CP437,
    };
    let upper = |byte: u8| upper_half.chars().nth(byte.checked_sub(128)?.into());
    bytes.iter().map(|&byte| upper(byte).unwrap_or(byte.into())).collect()
}

/// Bytes as UTF-8 if they are that, and otherwise in the set's code page or the nearest known one.
pub(crate) fn characters(bytes: &[u8], rules: &Rules) -> String {
    let text = match (str::from_utf8(bytes), encoding(rules)) {
        (Ok(text), _) => text.to_owned(),
        (_, Some(encoding)) => encoding.decode_without_bom_handling(bytes).0.into_owned(),
        (_, None) => decode_dos(bytes, rules),
    };
    let drawn = |character: char| match character {
        '\0'..' ' => CONTROL_PICTURES.chars().nth(character as usize).unwrap_or(' '),
        '\x7f' => '⌂',
        _ => character,
    };
    text.chars().map(drawn).collect()
}

/// A form of a text that is equal for texts that read alike, however their letters are encoded.
pub(crate) fn reading(text: &[u8], rules: &Rules) -> String {
    let (mut reading, mut letters) = (String::new(), Vec::new());
    for piece in pieces(text) {
        if let Piece::Character(byte) = piece {
            letters.push(byte);
            continue;
        }
        reading += &characters(&std::mem::take(&mut letters), rules);
        // No letter reads as a zero, so formatting cannot be mistaken for letters.
        reading += &format!("\0{}\0", spell_pieces([piece].into_iter(), "\n"));
    }
    reading + &characters(&letters, rules)
}

impl Level {
    /// What titles are compared by.
    pub(crate) fn title_key(&self) -> String {
        reading(&self.title, self.program.rules())
    }
}
