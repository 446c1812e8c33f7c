//! The stored nodes: each discrete state once, with the signatures of its zones right behind it.

use hashbrown::{HashMap, HashTable};

use super::arena::{Arena, Handle};
use super::explorer::NodeId;
use super::layout::copy_key;
use crate::zone::{Cell, Signature};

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
    hash: u32,
    handle: Handle,
    shape: Shape,
}

impl Bucket {
    pub fn len(&self) -> usize {
        self.shape.len
    }
}

pub struct Lookup {
    hash: u32,
    handle: Option<Handle>,
}

#[derive(Debug, Default)]
pub struct Passed {
    /// With its hash beside each handle, the table grows without reading the blocks.
    table: HashTable<(u32, Handle)>,
    arena: Arena,
    /// Blocks that were outgrown, by their size.
    free: HashMap<usize, Vec<Handle>>,
}

const MIX: u64 = 0x9e37_79b9_7f4a_7c15;

#[inline]
fn hash(key: &[u64]) -> u32 {
    let mix = |hash: u64| (hash ^ hash >> 32).wrapping_mul(MIX);
    (mix(key.iter().fold(0, |hash, &word| mix(hash ^ word))) >> 32) as u32
}

/// The table reads both the low and the high bits.
#[inline]
fn spread(hash: u32) -> u64 {
    u64::from(hash) | u64::from(hash.wrapping_mul(MIX as u32)) << 32
}

impl Passed {
    /// The first half of [`Passed::bucket`].
    #[inline]
    pub fn find(&self, key: &[u64]) -> Lookup {
        let hash = hash(key);
        let same = |&(other, handle): &(u32, Handle)| {
            other == hash && self.arena.get(handle)[1..].iter().zip(key).all(|(stored, word)| stored == word)
        };
        Lookup { hash, handle: self.table.find(spread(hash), same).map(|&(_, handle)| handle) }
    }

    /// The bucket of a discrete state, which is empty if the state is new.
    #[inline]
    pub fn bucket(&mut self, Lookup { hash, handle }: Lookup, key: &[u64], signature_words: usize) -> Bucket {
        let summaries = 1 + key.len();
        if let Some(handle) = handle {
            let header = self.arena.get(handle)[0];
            let shape =
                Shape { len: header as u32 as usize, capacity: (header >> 32) as usize, summaries, signature_words };
            return Bucket { hash, handle, shape };
        }
        let shape = Shape { len: 0, capacity: 1, summaries, signature_words };
        let handle = self.allocate(shape.words());
        let block = self.arena.get_mut(handle);
        block[0] = shape.header();
        copy_key(&mut block[1..summaries], key);
        self.table.insert_unique(spread(hash), (hash, handle), |&(hash, _)| spread(hash));
        Bucket { hash, handle, shape }
    }

    #[inline]
    pub fn summaries(&self, bucket: &Bucket) -> &[u64] {
        &self.arena.get(bucket.handle)[bucket.shape.summaries..][..bucket.len()]
    }

    #[inline]
    pub fn signature(&self, bucket: &Bucket, index: usize) -> &[u64] {
        &self.arena.get(bucket.handle)[bucket.shape.signature(index)..][..bucket.shape.signature_words]
    }

    #[inline]
    pub fn node(&self, bucket: &Bucket, index: usize) -> NodeId {
        bytemuck::cast_slice(&self.arena.get(bucket.handle)[bucket.shape.nodes()..])[index]
    }

    /// Removes a zone by putting the last in its place.
    pub fn remove(&mut self, bucket: &mut Bucket, index: usize) {
        bucket.shape.len -= 1;
        let (shape, block) = (bucket.shape, self.arena.get_mut(bucket.handle));
        block[0] = shape.header();
        block[shape.summaries + index] = block[shape.summaries + shape.len];
        let nodes: &mut [NodeId] = bytemuck::cast_slice_mut(&mut block[shape.nodes()..]);
        nodes[index] = nodes[shape.len];
        block.copy_within(shape.signature(shape.len)..shape.signature(shape.len + 1), shape.signature(index));
    }

    pub fn add<W: Cell>(&mut self, bucket: &mut Bucket, node: NodeId, signature: &Signature<W>) {
        if bucket.len() == bucket.shape.capacity {
            self.grow(bucket);
        }
        let index = bucket.len();
        bucket.shape.len += 1;
        let (shape, block) = (bucket.shape, self.arena.get_mut(bucket.handle));
        block[0] = shape.header();
        block[shape.summaries + index] = signature.summary();
        bytemuck::cast_slice_mut(&mut block[shape.nodes()..])[index] = node;
        block[shape.signature(index)..shape.signature(index + 1)].copy_from_slice(signature.words());
    }

    fn allocate(&mut self, words: usize) -> Handle {
        self.free.get_mut(&words).and_then(Vec::pop).unwrap_or_else(|| self.arena.allocate(words))
    }

    fn grow(&mut self, bucket: &mut Bucket) {
        let (old, from) = (bucket.shape, bucket.handle);
        let new = Shape { capacity: old.capacity + old.capacity.div_ceil(2), ..old };
        let to = self.allocate(new.words());
        self.arena.copy((from, 0), (to, 0), old.nodes());
        self.arena.copy((from, old.nodes()), (to, new.nodes()), old.capacity.div_ceil(2));
        self.arena.copy((from, old.signature(0)), (to, new.signature(0)), old.len * old.signature_words);
        self.free.entry(old.words()).or_default().push(from);
        let entry = self.table.find_mut(spread(bucket.hash), |&(_, handle)| handle == from);
        entry.expect("every bucket is in the table").1 = to;
        (bucket.shape, bucket.handle) = (new, to);
    }

    pub fn discrete_states(&self) -> usize {
        self.table.len()
    }

    /// Counts the table three times over, which is what it takes while it grows.
    pub fn bytes(&self) -> u64 {
        self.arena.bytes() + 3 * self.table.allocation_size() as u64
    }
}
