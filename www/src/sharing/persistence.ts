let asked = false;

/** Asks the browser, once in a visit, not to evict what is stored. Call it when there is work of the user's to keep. */
export async function requestPersistence() {
  // Firefox puts the question to the user, which a frame must not do in the middle of its host's page.
  if (asked || window.top !== window) return;
  asked = true;
  try {
    await navigator.storage.persist();
  } catch {
    // Plain http has no such request. Drafts are stored all the same.
  }
}
