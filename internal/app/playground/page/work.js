// A piece of work, and the JSON in which it is saved and sent. Every version of that JSON must
// open for ever: see "Formats" in docs/playground.md.

/**
 * @typedef {object} Work
 * @property {string} name
 * @property {string} language
 * @property {string} program
 * @property {string} semantics the shipped equations: the language's name, or a variant's
 * @property {string | null} equations the text that replaces those, if they were edited
 * @property {string} arguments
 * @property {string} input
 * @property {boolean} calculation the program is a calculation, whose steps are to be verified
 */

const version = 1;

/**
 * Equal works give equal texts.
 * @param {Work} work
 */
export function encode(work) {
  const { name, language, program, semantics, equations, input } = work;
  const calculation = work.calculation || undefined;
  return JSON.stringify({ version, name, language, program, semantics, equations, arguments: work.arguments, input, calculation });
}

/**
 * @param {string} json
 * @returns {Work}
 * @throws {Error} whose message ends a sentence such as "This link …"
 */
export function decode(json) {
  const fields = fieldsOf(json);
  const written = fields.get("version");
  if (typeof written === "number" && written > version) throw new Error("was made by a newer lsem");
  if (written !== version) throw damaged();

  /** @type {(key: string, absent?: string) => string} */
  const text = (key, absent) => {
    const value = fields.get(key) ?? absent;
    if (typeof value !== "string") throw damaged();
    return value;
  };
  return {
    name: text("name", "program"),
    language: text("language"),
    program: text("program"),
    semantics: text("semantics", text("language")),
    equations: (fields.get("equations") ?? null) === null ? null : text("equations"),
    arguments: text("arguments", ""),
    input: text("input", ""),
    calculation: fields.get("calculation") === true,
  };
}

export function damaged() {
  return new Error("is damaged or incomplete");
}

/**
 * @param {string} json
 * @returns {Map<string, unknown>}
 */
function fieldsOf(json) {
  try {
    return new Map(Object.entries(JSON.parse(json)));
  } catch {
    throw damaged();
  }
}
