// Loaded on first use and by name, so that the bundle holds only these, and `status` none of them.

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
