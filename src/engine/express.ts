import { extname } from 'node:path'
import type { RenderCallback } from './callbacks.js'

export interface ExpressApp {
  set(setting: string, value: unknown): unknown
}

interface Renderer {
  render(name: string, context: object, callback: RenderCallback): void
}

export function installInExpress(env: Renderer, app: ExpressApp): void {
  class View {
    /** Express takes a view without a path for a missing one. */
    readonly path: string

    constructor(name: string, { defaultEngine }: { defaultEngine?: string }) {
      const hasExtension = extname(name) !== ''
      if (!hasExtension && !defaultEngine) {
        throw new Error(`the view "${name}" has no extension, and the app has no "view engine" setting`)
      }
      this.path = hasExtension ? name : `${name}.${defaultEngine!.replace(/^\./, '')}`
    }

    render(locals: object, callback: RenderCallback): void {
      env.render(this.path, locals, callback)
    }
  }
  app.set('view', View)
  app.set('nunjucksEnv', env)
}
