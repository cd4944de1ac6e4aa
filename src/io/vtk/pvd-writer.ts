import { closeSync, fstatSync, ftruncateSync, openSync, writeSync } from 'node:fs';
import { checkFinite, checkInteger } from '../../numerics/checks.js';
import { escapeXml } from '../../numerics/xml-text.js';
import { writing } from '../files/atomic-file.js';
import { closingOf, writeVtkFile } from './file.js';

/** One file of a series. */
export interface PvdEntry {
  /** The time that it shows. */
  time: number;
  /** Its path, relative to the .pvd file. */
  file: string;
  /** A number that tells apart several files of the same time. Default 0. */
  part?: number;
}

/** Writes the .pvd file that makes a time series of VTU files. */
export function writePvd(path: string, entries: readonly PvdEntry[]): void {
  writeVtkFile(path, 'Collection', '', entries.map(dataSet));
}

/** Adds entries to a file of {@link writePvd}, at a cost that does not grow with its length. The file stays whole. */
export function appendToPvd(path: string, entries: readonly PvdEntry[]): void {
  const closing = closingOf('Collection');
  writing(path, () => {
    const file = openSync(path, 'r+');
    const end = fstatSync(file).size - closing.length;
    const writeAtEnd = (text: string): void => {
      const bytes = Buffer.from(text);
      for (let done = 0; done < bytes.length;)
        done += writeSync(file, bytes, done, bytes.length - done, end + done);
    };
    try {
      writeAtEnd([...entries.map(dataSet), closing].join('\n'));
    } catch (error) {
      writeAtEnd(closing);
      ftruncateSync(file, end + closing.length);
      throw error;
    } finally {
      closeSync(file);
    }
  });
}

function dataSet({ time, file, part = 0 }: PvdEntry): string {
  return `<DataSet timestep="${checkFinite('time', time)}" part="${checkInteger('part', part, 0, 1e6)}" file="${escapeXml(file)}"/>`;
}
