// Keeps two processes from saving to one file. Node has no file locks, so each creates a lock file beside it and then
// looks for others. The names are unique, so removing a dead process's lock can never remove a live one's.

import { createHash, randomBytes } from 'node:crypto';
import { readdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { RecensionError } from 'recension';

/** The suffix of a lock file: a hash of the host name, the process id, and a random part. */
const LOCK_SUFFIX = /^\.([\da-f]{8})-(\d+)-[\da-f]{8}\.lock$/;

/** A lock expires unless it is renewed, since process ids are reused and cannot be checked on another machine. */
const EXPIRY_MS = 60_000;
const RENEWAL_MS = 5000;

/** Processes that start together see each other's locks. All release theirs, and retry after a random wait. */
const ATTEMPTS = 5;
const MAX_BACKOFF_MS = 150;

const machine = createHash('sha256').update(hostname()).digest('hex').slice(0, 8);

/**
 * Locks the file at `path`, whose symbolic links must be resolved, until this process ends. Returns a function that
 * throws if the lock has been lost since.
 */
export async function lock(path: string): Promise<() => void> {
  const lockFile = `${path}.${machine}-${process.pid}-${randomBytes(4).toString('hex')}.lock`;
  const release = () => rmSync(lockFile, { force: true });
  for (let attempt = 1; ; attempt++) {
    writeFileSync(lockFile, '', { flag: 'wx' });
    const holder = otherHolder(path, lockFile);
    if (holder === undefined) break;
    release();
    if (attempt === ATTEMPTS)
      throw new RecensionError('conflict', `${path} is in use by another server or command (${holder})`);
    await setTimeout(Math.random() * MAX_BACKOFF_MS);
  }
  process.once('exit', release);
  setInterval(() => renew(lockFile), RENEWAL_MS).unref();
  return () => {
    if (!renew(lockFile)) throw new RecensionError('conflict', `${path} was taken over by another process, or removed`);
  };
}

/** Describes another live process that holds a lock on `path`, if there is one. Removes stale locks on the way. */
function otherHolder(path: string, own: string): string | undefined {
  const [folder, name] = [dirname(path), basename(path)];
  for (const entry of readdirSync(folder).filter((it) => it.startsWith(name) && it !== basename(own))) {
    const [, host, pid] = LOCK_SUFFIX.exec(entry.slice(name.length)) ?? [];
    const renewed = pid && statSync(join(folder, entry), { throwIfNoEntry: false })?.mtimeMs;
    if (!renewed) continue;
    if (Date.now() - renewed < EXPIRY_MS && (host !== machine || isAnotherProcess(Number(pid)))) {
      return `process ${pid}${host === machine ? '' : ' on another machine; its claim lapses a minute after it ends'}`;
    }
    rmSync(join(folder, entry), { force: true });
  }
  return undefined;
}

function isAnotherProcess(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function renew(lockFile: string): boolean {
  try {
    utimesSync(lockFile, new Date(), new Date());
    return true;
  } catch {
    return false;
  }
}
