export class ThrumError extends Error {
  /** @param {string} message */
  constructor(message) {
    super(message);
    this.name = "ThrumError";
    const place = /^(.+?):(\d+)(?::(\d+))?: (.*)$/s.exec(message);
    this.reason = place?.[4] ?? message;
    this.file = place?.[1];
    this.line = place ? Number(place[2]) : undefined;
    this.column = place?.[3] ? Number(place[3]) : undefined;
  }
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));
