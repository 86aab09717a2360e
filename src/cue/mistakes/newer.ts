// What today's CUE has and the built-in 0.4.3 lacks.

export const USE_PROGRAM = "To evaluate scripts with an installed CUE, set the option cue: 'cue'."

export const NEWER_NAMES = ['matchN', 'matchIf', 'error', 'self']
export const NEWER_PACKAGES = ['encoding/toml', 'encoding/openapi']
