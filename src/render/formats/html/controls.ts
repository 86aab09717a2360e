// Runs in the reader's browser, inlined in each page: the copy buttons and the switch between light and dark.

const root = document.documentElement

function remembered(theme?: string): string | null {
  try {
    if (theme) localStorage.setItem('guides-theme', theme)
    return localStorage.getItem('guides-theme')
  } catch {
    // Storage is refused on some file: pages.
    return null
  }
}

async function copy(button: HTMLElement): Promise<void> {
  try {
    await navigator.clipboard.writeText(button.dataset.copy!)
    button.textContent = 'Copied'
  } catch {
    button.textContent = 'Not allowed'
  }
  setTimeout(() => (button.textContent = 'Copy'), 1500)
}

root.dataset.theme = remembered() ?? ''

document.addEventListener('click', ({ target }) => {
  const button = (target as Element).closest('button')
  if (button?.dataset.copy !== undefined) void copy(button)
  if (button?.dataset.themeSwitch === undefined) return
  const isDark = root.dataset.theme ? root.dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches
  remembered((root.dataset.theme = isDark ? 'light' : 'dark'))
})
