export const PROGRAM = "wiredump";
export const VERSION = "0.1.0";
export const USAGE = `Usage: ${PROGRAM} [options] [filter expression]`;
