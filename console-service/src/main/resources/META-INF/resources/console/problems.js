// Failures in the console's own words, each with a next step.
import { sentence } from './dom.js';

/** What applies each of the server's remedies here. */
const REMEDIES = {
  STATE_RATE: 'Enter the rate under “How to read the files”.',
  CHOOSE_COLUMNS: 'Enter the columns with signal under “How to read the files”.',
  CHOOSE_COLUMNS_AND_RATE: 'Enter the rate and the columns with signal under “How to read the files”.',
  IGNORE_COLUMNS: 'Enter only the columns with signal under “How to read the files”.',
  CHOOSE_LABEL_COLUMN: 'Enter the label column under “How to read the files”.',
  NAME_REST: 'Enter the label of rest under “How to read the files”.',
  CHANGE_WINDOW: 'Enter another window.',
};
const BY_MANIFEST = 'A dataset.yaml beside the files can say this; upload the folder with it.';

const ASK_FOR_HELP = 'Try again. If it goes on, tell whoever runs this system.';

/** A request that failed. The status is 0 if nothing answered. */
export class Problem extends Error {
  constructor(status, { detail, reason } = {}) {
    // An upload's reason, in capitals, is a remedy.
    super(messageFor(status, detail, /^[A-Z_]+$/.test(reason) && reason));
    this.status = status;
  }

  /** Whether the same request may well succeed a little later. */
  get isTemporary() {
    return [0, 409, 429].includes(this.status) || this.status > 501;
  }
}

function messageFor(status, detail, remedy) {
  if (status === 0) return 'The system does not answer. Check this computer’s connection, and try again.';
  if (status === 401) return 'Your token has expired or is not known here. Ask whoever runs this system for a new one.';
  if (status === 403) return 'Your token does not allow this. Sign in with an operator’s token.';
  if (status === 413) return 'That is over 32 MiB. Upload it in parts, such as one person’s folder at a time.';
  if (status === 429) return 'The system is getting too many requests. Wait a moment, and try again.';
  if (status > 501) return 'The system is starting or busy. Wait a moment, and try again.';
  if (status >= 500 || !detail) return `Something went wrong in the system. ${ASK_FOR_HELP}`;
  const next = remedy
    ? (REMEDIES[remedy] ?? BY_MANIFEST)
    : status === 404
      ? 'It may have been stopped or erased; choose another from the list.'
      : '';
  return `${sentence(detail)} ${next}`.trim();
}
