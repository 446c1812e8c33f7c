//! The stored nodes: each discrete state once, with the signatures of its zones right behind it.

use hashbrown::HashMap;

use super::arena::{Arena, Handle};
use super::directory::{Directory, hash};
use super::nodes::NodeId;
use crate::graph::{copy_key, starts_with_key};

/// Where things are in the block of one discrete state:
///
/// ```text
/// | len, capacity | key | a summary for each zone | a node for each zone | a signature for each zone |
/// ```
///
/// The summaries stand together because a scan reads little else.
#[derive(Clone, Copy)]
struct Shape {
    len: usize,
    capacity: usize,
    summaries: usize,
    signature_words: usize,
}

impl Shape {
    fn nodes(self) -> usize {
        self.summaries + self.capacity
    }

    fn signature(self, index: usize) -> usize {
        self.nodes() + self.capacity.div_ceil(2) + index * self.signature_words
    }

    fn words(self) -> usize {
        self.signature(self.capacity)
    }

    fn header(self) -> u64 {
        (self.capacity as u64) << 32 | self.len as u64
    }
}

/// The stored zones of one discrete state.
#[derive(Clone, Copy)]
pub struct Bucket {
    handle: Handle,
    shape: Shape,
}

impl Bucket {
    pub fn len(&self) -> usize {
        self.shape.len
    }
}

/// A bucket, for reading.
pub struct Zones<'a> {
    block: &'a [u64],
    shape: Shape,
}

impl Zones<'_> {
    #[inline]
    pub fn summaries(&self) -> &[u64] {
        &self.block[self.shape.summaries..][..self.shape.len]
    }

    #[inline]
    pub fn signature(&self, index: usize) -> &[u64] {
        &self.block[self.shape.signature(index)..][..self.shape.signature_words]
    }

    #[inline]
    pub fn node(&self, index: usize) -> NodeId {
        bytemuck::cast_slice(&self.block[self.shape.nodes()..])[index]
    }
}

/// Where a discrete state was found, if it was. It may be out of date, or even be about another state.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hint(Option<Handle>);

/// The header of a block that was outgrown.
const VACANT: u64 = 0;

#[derive(Debug, Default)]
pub struct Passed {
    directory: Directory,
    arena: Arena,
    /// Blocks that were outgrown, by their size.
    free: HashMap<usize, Vec<Handle>>,
}

impl Passed {
    /// Brings into the cache what [`Passed::hint`] reads first, and returns the hash that it needs.
    #[inline]
    pub fn fetch_entry(&self, key: &[u64]) -> u32 {
        let hash = hash(key);
        self.directory.fetch(hash);
        hash
    }

    /// Also brings the first zones of the state into the cache.
    #[inline]
    pub fn hint(&self, hash: u32) -> Hint {
        Hint(self.directory.find(hash, |_| true).inspect(|&handle| self.arena.fetch(handle, 16)))
    }

    #[inline]
    fn holds_state(&self, handle: Handle, key: &[u64]) -> bool {
        matches!(self.arena.get(handle), [header, rest @ ..] if *header != VACANT && starts_with_key(rest, key))
    }

    /// The bucket of a discrete state, which is empty if the state is new.
    #[inline]
    pub fn bucket(&mut self, Hint(hint): Hint, key: &[u64], signature_words: usize) -> Bucket {
        let mut shape = Shape { len: 0, capacity: 1, summaries: 1 + key.len(), signature_words };
        let handle = hint.filter(|&handle| self.holds_state(handle, key)).unwrap_or_else(|| self.enter(key, shape));
        let header = self.arena.get(handle)[0];
        (shape.len, shape.capacity) = (header as u32 as usize, (header >> 32) as usize);
        Bucket { handle, shape }
    }

    /// Finds a state, or gives it a block of this shape.
    #[inline(never)]
    fn enter(&mut self, key: &[u64], shape: Shape) -> Handle {
        let hash = hash(key);
        if let Some(handle) = self.directory.find(hash, |handle| self.holds_state(handle, key)) {
            return handle;
        }
        let handle = self.allocate(shape.words());
        let block = self.arena.get_mut(handle);
        block[0] = shape.header();
        copy_key(&mut block[1..shape.summaries], key);
        self.directory.insert(hash, handle);
        handle
    }

    #[inline]
    pub fn zones(&self, bucket: &Bucket) -> Zones<'_> {
        Zones { block: self.arena.get(bucket.handle), shape: bucket.shape }
    }

    /// Removes a zone by putting the last in its place.
    #[inline(never)]
    pub fn remove(&mut self, bucket: &mut Bucket, index: usize) {
        bucket.shape.len -= 1;
        let (shape, block) = (bucket.shape, self.arena.get_mut(bucket.handle));
        block[0] = shape.header();
        block[shape.summaries + index] = block[shape.summaries + shape.len];
        let nodes: &mut [NodeId] = bytemuck::cast_slice_mut(&mut block[shape.nodes()..]);
        nodes[index] = nodes[shape.len];
        block.copy_within(shape.signature(shape.len)..shape.signature(shape.len + 1), shape.signature(index));
    }

    #[inline(never)]
    pub fn add(&mut self, bucket: &mut Bucket, node: NodeId, summary: u64, signature: &[u64]) {
        if bucket.len() == bucket.shape.capacity {
            self.grow(bucket);
        }
        let index = bucket.len();
        bucket.shape.len += 1;
        let (shape, block) = (bucket.shape, self.arena.get_mut(bucket.handle));
        block[0] = shape.header();
        block[shape.summaries + index] = summary;
        bytemuck::cast_slice_mut(&mut block[shape.nodes()..])[index] = node;
        block[shape.signature(index)..shape.signature(index + 1)].copy_from_slice(signature);
    }

    fn allocate(&mut self, words: usize) -> Handle {
        self.free.get_mut(&words).and_then(Vec::pop).unwrap_or_else(|| self.arena.allocate(words))
    }

    #[inline(never)]
    fn grow(&mut self, bucket: &mut Bucket) {
        let (old, from) = (bucket.shape, bucket.handle);
        let new = Shape { capacity: old.capacity + old.capacity.div_ceil(2), ..old };
        let to = self.allocate(new.words());
        self.arena.copy((from, 0), (to, 0), old.nodes());
        self.arena.copy((from, old.nodes()), (to, new.nodes()), old.capacity.div_ceil(2));
        self.arena.copy((from, old.signature(0)), (to, new.signature(0)), old.len * old.signature_words);
        self.free.entry(old.words()).or_default().push(from);
        let block = self.arena.get_mut(from);
        block[0] = VACANT;
        self.directory.replace(hash(&block[1..old.summaries]), from, to);
        (bucket.shape, bucket.handle) = (new, to);
    }

    pub fn discrete_states(&self) -> usize {
        self.directory.len()
    }

    pub fn bytes(&self) -> u64 {
        self.arena.bytes() + self.directory.bytes()
    }
}
