// What the browser keeps for the lab. An entry of another version is left alone and not read.

const VERSION = 1;
let folder = "";

export function useFolder(path) {
  folder = path;
}

function store(area) {
  const prefix = () => `nrw-lab/${VERSION}/${JSON.stringify(folder)}/`;
  const attempt = (action, fallback) => {
    try {
      return action(window[area]);
    } catch {
      return fallback; // The storage is full or switched off.
    }
  };
  return {
    get: (key) => attempt((s) => JSON.parse(s.getItem(prefix() + key)), null),
    set: (key, value) => attempt((s) => (s.setItem(prefix() + key, JSON.stringify(value)), true), false),
    remove: (key) => attempt((s) => s.removeItem(prefix() + key)),
    keys: (start) => attempt((s) => Object.keys(s), [])
      .filter((key) => key.startsWith(prefix() + start))
      .map((key) => key.slice(prefix().length + start.length)),
  };
}

export const kept = store("localStorage");
export const keptForTab = store("sessionStorage");
