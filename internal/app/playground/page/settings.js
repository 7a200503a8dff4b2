// Small choices that outlive a reload: the theme, the tabs, the work that is open. A tab keeps its
// own, and a new tab starts from the latest. Without storage they are merely forgotten.

/** @param {string} name */
export function recall(name) {
  try {
    return sessionStorage.getItem(`lsem.${name}`) ?? localStorage.getItem(`lsem.${name}`);
  } catch {
    return null;
  }
}

/**
 * @param {string} name
 * @param {string} value
 */
export function remember(name, value) {
  try {
    sessionStorage.setItem(`lsem.${name}`, value);
    localStorage.setItem(`lsem.${name}`, value);
  } catch {
    // The shelf warns of this, when there is work to lose.
  }
}
