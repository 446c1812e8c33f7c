/** The pause in typing after which the text is read again. */
export const TYPING_PAUSE_MS = 200;
