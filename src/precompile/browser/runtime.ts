import { jinja } from '../../runtime/values/jinja-switch.js'
import { PrecompiledLoader } from '../../runtime/templates/precompiled.js'
import { markSafe, SafeString } from '../../runtime/values/safe-string.js'
import { Environment, type Options } from './environment.js'
import { helpers } from './helpers.js'
import { define, shared } from './template.js'

/** What precompiled templates run on. It has no compiler, and never evaluates text. */
export interface Runtime {
  /** The environment of all templates. Add to it, or set another. */
  env: Environment
  /** This same object. */
  nunjucks: Runtime
  Environment: typeof Environment
  PrecompiledLoader: typeof PrecompiledLoader
  runtime: { SafeString: typeof SafeString; markSafe: typeof markSafe }
  /** Sets `env` to a new environment with these options. A folder before them is ignored. */
  configure(folder?: string | Options, options?: Options): Environment
  /** Renders the template that is registered under a name. */
  render: Environment['render']
  define: typeof define
  /** @internal Where the extras put themselves. */
  _: { helpers: object; jinja: typeof jinja }
}

export const runtime: Runtime = Object.assign(shared, {
  env: new Environment(),
  nunjucks: shared as Runtime,
  Environment,
  PrecompiledLoader,
  runtime: { SafeString, markSafe },
  configure: (folder?: string | Options, options?: Options) =>
    (runtime.env = new Environment([], options ?? (typeof folder === 'string' ? {} : folder))),
  render: ((...args: [string]) => runtime.env.render(...args)) as Environment['render'],
  define,
  _: { helpers, jinja },
})
