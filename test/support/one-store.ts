// Loaded before other tests, this gives every environment the store in the folder `TEST_STORE`, and prints how it has served.
import { Environment } from '../../src/engine/environment.js'
import { Store } from '../../src/store/store.js'

const store = new Store(process.env.TEST_STORE!, 'test')
const counts = { found: 0, missed: 0 }
const find = store.find.bind(store)
store.find = (key, revive) => {
  const result = find(key, revive)
  counts[result === undefined ? 'missed' : 'found']++
  return result
}
Object.defineProperty(Environment.prototype, 'store', { get: () => store, set() {} })
process.on('exit', () => console.log(JSON.stringify(counts)))
