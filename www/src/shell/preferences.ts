// Small choices that the browser keeps. Where storage is forbidden, they last for the visit.

type Preference = "theme" | "welcome";

export function recall(name: Preference): string | null {
  try {
    return localStorage.getItem(`zonelab.${name}`);
  } catch {
    return null;
  }
}

export function remember(name: Preference, value: string | null) {
  try {
    if (value) localStorage.setItem(`zonelab.${name}`, value);
    else localStorage.removeItem(`zonelab.${name}`);
  } catch {
    // The caller's own state holds the choice.
  }
}
