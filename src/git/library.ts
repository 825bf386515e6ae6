// The functions of isomorphic-git that are used. Naming them keeps the others out of the bundle, and `status` never loads them.

export {
  deleteRef,
  init,
  isIgnored,
  readBlob,
  readCommit,
  readObject,
  setConfig,
  writeCommit,
  writeObject,
  writeRef,
  writeTag,
} from 'isomorphic-git';
