// Keeps two servers from saving to one file. Node has no file locks, so each server puts a claim beside the file and
// then looks for others. No two claims have one name, so removing a dead server's can never remove a live one's.

import { createHash, randomBytes } from 'node:crypto';
import { readdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { RecensionError } from 'recension';

/** What follows the file's name in that of a claim: the machine, the process, and a random part. */
const CLAIM = /^\.([\da-f]{8})-(\d+)-[\da-f]{8}\.lock$/;

/** A process cannot be asked for on another machine, and its number may be given out again. So a claim also lapses. */
const LAPSE_MS = 60_000;
const RENEWAL_MS = 5000;

/** Servers that start together see each other's claims. All step back, and try again after a random wait. */
const ATTEMPTS = 5;
const MOST_WAIT_MS = 150;

const machine = createHash('sha256').update(hostname()).digest('hex').slice(0, 8);

/**
 * Takes the file at `path`, which has no symbolic link in it, until this process ends. The function that it gives
 * throws if another server has taken the file over since.
 */
export async function lock(path: string): Promise<() => void> {
  const claim = `${path}.${machine}-${process.pid}-${randomBytes(4).toString('hex')}.lock`;
  const withdraw = () => rmSync(claim, { force: true });
  for (let attempt = 1; ; attempt++) {
    writeFileSync(claim, '', { flag: 'wx' });
    const rival = liveRival(path, claim);
    if (rival === undefined) break;
    withdraw();
    if (attempt === ATTEMPTS) throw new RecensionError('conflict', `${path} is in use by another server (${rival})`);
    await setTimeout(Math.random() * MOST_WAIT_MS);
  }
  process.once('exit', withdraw);
  setInterval(() => renew(claim), RENEWAL_MS).unref();
  return () => {
    if (!renew(claim)) throw new RecensionError('conflict', `${path} was taken over by another server, or removed`);
  };
}

/** Describes a server other than this one that has a claim on `path`. Removes the claims of those that are gone. */
function liveRival(path: string, own: string): string | undefined {
  const [folder, name] = [dirname(path), basename(path)];
  for (const entry of readdirSync(folder).filter((it) => it.startsWith(name) && it !== basename(own))) {
    const [, host, pid] = CLAIM.exec(entry.slice(name.length)) ?? [];
    const renewed = pid && statSync(join(folder, entry), { throwIfNoEntry: false })?.mtimeMs;
    if (!renewed) continue;
    if (Date.now() - renewed < LAPSE_MS && (host !== machine || isAnotherProcess(Number(pid)))) {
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

function renew(claim: string): boolean {
  try {
    utimesSync(claim, new Date(), new Date());
    return true;
  } catch {
    return false;
  }
}
