// What a tab and the server say to each other over their socket.

export type FromTab =
  | { readonly kind: 'start' | 'reset' }
  | { readonly kind: 'step'; readonly index: number }
  | { readonly kind: 'type'; readonly terminal: string; readonly text: string }
  | { readonly kind: 'resize'; readonly terminal: string; readonly columns: number; readonly rows: number }

export type ToTab =
  | { readonly kind: 'view'; readonly title: string; readonly body: string; readonly terminals: readonly string[] }
  /** `data` is in base64, since a read can end inside a character. */
  | { readonly kind: 'output'; readonly terminal: string; readonly data: string }
  | { readonly kind: 'state'; readonly state: 'stopped' | 'starting' | 'running'; readonly message: string }
