import { type CuePackage, loadPackage, type PackageOptions } from '../load.js'

/** The package made of `paths`, to be evaluated by the program that the option `cue` names, if it names one. */
export async function openPackage(
  program: string | undefined,
  folder: string,
  paths: readonly string[],
  options: Omit<PackageOptions, 'alone' | 'limit'>,
): Promise<CuePackage> {
  if (program === undefined) return loadPackage(folder, paths, options)
  const { loadForProgram } = await import('./load.js')
  return loadForProgram(program, folder, paths, options)
}
