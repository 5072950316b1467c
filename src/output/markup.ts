/** What XML forbids or would turn into a space, and what would reverse the text around it. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Bidi_Control}\ufffe\uffff]/gu;

/** Text as it must be written in HTML or XML, between tags or in a quoted attribute. */
export const escapeMarkup = (text: string): string =>
  text
    .replace(/[&<>"'\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(UNPRINTABLE, "\ufffd");
