// What make site puts before offline.js.
declare const manifest: { version: string; files: string[] };
