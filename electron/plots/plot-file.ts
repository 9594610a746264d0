import { access, constants, stat } from 'node:fs/promises';
import { dirname, extname } from 'node:path';
import { messageOf, UserError } from '../../shared/errors';
import { fileError } from '../files/input-file';
import { writeAtomically } from '../host/storage/atomic-write';

const isPng = (path: string): boolean => extname(path).toLowerCase() === '.png';

/** Refuses a path that `savePlot` could not write, so that it can be asked before any long work. */
export async function checkPlotPath(path: string): Promise<void> {
  if (!isPng(path) && extname(path).toLowerCase() !== '.svg') {
    throw new UserError(`${path}: a plot is written as PNG or SVG. End the name in .png or .svg.`);
  }
  const [file, folder] = await Promise.all(
    [path, dirname(path)].map((at) => stat(at).catch(() => undefined)),
  );
  if (!folder?.isDirectory())
    throw new UserError(`${path}: there is no folder ${dirname(path)}. Make it first.`);
  if (file && !file.isFile()) throw new UserError(`${path}: this is not a file. Choose another name.`);
  await access(dirname(path), constants.W_OK).catch((error) => Promise.reject(fileError(path, error)));
}

async function rasterise(svg: string): Promise<Buffer> {
  const { Resvg } = await import('@resvg/resvg-js').catch((error) => {
    throw new UserError(`PNG cannot be drawn here (${messageOf(error)}). End the name in .svg instead.`);
  });
  return new Resvg(svg, { logLevel: 'off' }).render().asPng();
}

/** Writes PNG or SVG by the name's ending. The file appears whole, or not at all. */
export async function savePlot(path: string, svg: string): Promise<void> {
  const content = isPng(path) ? await rasterise(svg) : svg;
  await writeAtomically(path, content);
}
