// A login shell on Debian resets PATH, and so loses the folders that the image added, and their order.
import { shellQuote } from '../../bash/quote.js'

const SYSTEM_FOLDERS = ['/usr/local/sbin', '/usr/local/bin', '/usr/sbin', '/usr/bin', '/sbin', '/bin']

/**
 * One line of shell text that puts each folder of `path` back after those that the image has before it. What a profile
 * added stays where it is, and a system folder that it took away, such as /sbin, stays away.
 */
export function restoringPath(path: string): string {
  const folders = [...new Set(path.split(':').filter(Boolean))]
  if (folders.join() === SYSTEM_FOLDERS.filter((folder) => folders.includes(folder)).join()) return ''
  // `settled` is the new PATH up to the last folder that was placed, and `rest` is what follows. Each has a colon at both ends.
  const place = [
    'if [[ $rest == *":$folder:"* ]]',
    'then settled=${settled%:}${rest%%":$folder:"*}:$folder: rest=:${rest#*":$folder:"}',
    `elif [[ :${SYSTEM_FOLDERS.join(':')}: != *":$folder:"* ]]`,
    'then [[ $settled == *":$folder:"* ]] || settled=$settled$folder:',
    'elif [[ $settled == *":$folder:"* ]]',
    'then settled=${settled%%":$folder:"*}:${settled#*":$folder:"}$folder:',
    'fi',
  ]
  const lines = [
    'settled=: rest=:$PATH:',
    `for folder in ${folders.map(shellQuote).join(' ')}`,
    `do ${place.join('; ')}`,
    'done',
    'all=${settled%:}${rest%:}',
    'printf %s "${all#:}"',
  ]
  return `PATH=$(${lines.join('; ')})`
}
