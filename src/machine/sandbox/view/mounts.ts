export type Mount = { readonly path: string } & (
  | { readonly kind: 'read-only' | 'writable'; readonly source: string }
  | { readonly kind: 'link'; readonly target: string }
  /** `empty` is a read-only folder, and `memory` a writable one. */
  | { readonly kind: 'empty' | 'memory' }
)

/** Root needs no capability to change the kernel's settings through these. */
const KERNEL_SETTINGS = ['/proc/sys', '/proc/sysrq-trigger', '/proc/irq', '/proc/bus', '/proc/fs', '/proc/acpi']

/** A mount covers those before it, so the deeper ones come later. Of two at one path, the later in the list wins. */
export function bubblewrapOptions(mounts: readonly Mount[]): string[] {
  const byPath = new Map(mounts.map((mount) => [mount.path, mount]))
  const ordered = [...byPath.values()].sort((a, b) => a.path.length - b.path.length)
  const sealed = ['/', '/dev', ...ordered.filter(({ kind }) => kind === 'empty').map(({ path }) => path)]
  return [
    ...['--proc', '/proc', '--dev', '/dev'],
    ...KERNEL_SETTINGS.flatMap((path) => ['--ro-bind-try', path, path]),
    ...ordered.flatMap(optionsOf),
    // These were writable only so that the mounts in them could be made.
    ...sealed.flatMap((path) => ['--remount-ro', path]),
    ...['--chdir', '/'],
  ]
}

function optionsOf(mount: Mount): string[] {
  switch (mount.kind) {
    case 'read-only':
      return ['--ro-bind', mount.source, mount.path]
    case 'writable':
      return ['--bind', mount.source, mount.path]
    case 'link':
      return ['--symlink', mount.target, mount.path]
    case 'empty':
    case 'memory':
      return ['--tmpfs', mount.path]
  }
}
