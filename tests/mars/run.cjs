// @ts-check
// Runs programs on MARS, as @specy/mips compiles it to JavaScript. Standard input holds a JSON
// array of jobs, and standard output gets a JSON array of their outcomes. Bytes travel as base 64.
//
// The library leaves three things to its user, which this script therefore does itself:
// system call 14 always reports 0 bytes, the status of system call 17 is kept nowhere, and a program gets no arguments.
"use strict";

const { readFileSync } = require("node:fs");
const { MIPS } = require("@specy/mips");

// MARS tells a name from a number by catching an exception, and stack traces make that slow.
Error.stackTraceLimit = 0;

/**
 * @typedef {{assembly: string, stdin: string | null, limit: number, arguments: string[] | null}} Job
 * @typedef {{stdout: string, stderr: string, status: number, instructions: number, problem: string}} Outcome
 * @typedef {import("@specy/mips").JsMips} Machine
 */

const EXIT = 10;
const EXIT_WITH_STATUS = 17;

/**
 * The bytes of system call 15. Despite its declared type, the buffer is a Java array in a list.
 * @param {unknown} buffer
 */
function bytesOf(buffer) {
  return Buffer.from(/** @type {[{data: Int8Array}]} */ (buffer)[0].data);
}

/** The streams of one run. */
class Streams {
  /** @type {Buffer[]} */ stdout = [];
  /** @type {Buffer[]} */ stderr = [];
  /** Whether the last instruction asked for input. */
  reading = false;

  /**
   * @param {Machine} machine
   * @param {Buffer} input
   */
  constructor(machine, input) {
    this.machine = machine;
    this.input = input;
    const print = (/** @type {string | number} */ value) => void this.stdout.push(Buffer.from(String(value)));
    machine.registerHandler("printInt", print);
    machine.registerHandler("printChar", print);
    machine.registerHandler("printString", print);
    machine.registerHandler("stdOut", (buffer) => void this.stdout.push(bytesOf(buffer)));
    // @ts-expect-error The library calls this handler, but does not declare it.
    machine.registerHandler("stdErr", (buffer) => void this.stderr.push(bytesOf(buffer)));
    machine.registerHandler("stdIn", () => void (this.reading = true));
  }

  /** Completes system call 14. */
  read() {
    const bytes = this.input.subarray(0, this.machine.getRegisterValue("$a2"));
    this.input = this.input.subarray(bytes.length);
    this.machine.setMemoryBytes(this.machine.getRegisterValue("$a1"), [...bytes]);
    this.machine.setRegisterValue("$v0", bytes.length);
    this.reading = false;
  }
}

/**
 * Puts the arguments on the stack, as `pa` does: their number in $a0, and the address of their addresses in $a1.
 * @param {Machine} machine
 * @param {string[]} words
 */
function launch(machine, words) {
  let top = machine.getRegisterValue("$sp");
  const push = (/** @type {Uint8Array} */ bytes) => {
    top = (top - bytes.length) & ~3;
    machine.setMemoryBytes(top, [...bytes]);
    return top;
  };
  const addresses = words.map((word) => push(Buffer.from(word + "\0", "latin1")));
  machine.setRegisterValue("$a1", push(new Uint8Array(Int32Array.from([...addresses, 0]).buffer)));
  machine.setRegisterValue("$a0", words.length);
  machine.setRegisterValue("$sp", top - 4);
}

/**
 * @param {Job} job
 * @returns {Outcome}
 */
function run(job) {
  const machine = MIPS.makeMipsFromSource(job.assembly);
  const streams = new Streams(machine, Buffer.from(job.stdin ?? "", "base64"));
  let instructions = 0;
  let status = 0;
  let problem = "";
  try {
    const assembled = machine.assemble();
    if (assembled.errors.length > 0) throw new Error(assembled.report);
    machine.setUndoEnabled(false);
    machine.initialize(false);
    if (job.arguments) launch(machine, job.arguments);
    for (let ended = false; !ended; instructions++) {
      if (instructions === job.limit) throw new Error(`still running after ${job.limit} instructions`);
      ended = machine.step();
      if (streams.reading) streams.read();
    }
    const call = machine.getRegisterValue("$v0");
    if (call === EXIT_WITH_STATUS) status = machine.getRegisterValue("$a0") & 0xff;
    else if (call !== EXIT) throw new Error("ran past the last instruction");
  } catch (error) {
    problem = String(error);
  }
  const encode = (/** @type {Buffer[]} */ chunks) => Buffer.concat(chunks).toString("base64");
  return { stdout: encode(streams.stdout), stderr: encode(streams.stderr), status, instructions, problem };
}

/** @type {Job[]} */
const jobs = JSON.parse(readFileSync(0, "utf8"));
process.stdout.write(JSON.stringify(jobs.map(run)));
