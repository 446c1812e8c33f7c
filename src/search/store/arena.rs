//! Blocks of words in chunks that never move, so that growing does not copy or double what is there.

/// Chunks of 1 MB, of which a handle can name 32 GB.
const OFFSET_BITS: u32 = 17;
const CHUNK_WORDS: usize = 1 << OFFSET_BITS;
/// The most that an arena may be allowed to hold.
pub const MAX_BYTES: u64 = 16 << 30;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Handle(u32);

impl Handle {
    fn split(self) -> (usize, usize) {
        ((self.0 >> OFFSET_BITS) as usize, self.0 as usize % CHUNK_WORDS)
    }
}

#[derive(Debug, Default)]
pub struct Arena {
    chunks: Vec<Vec<u64>>,
    /// The chunk that small blocks are cut from.
    open: Option<usize>,
    words: usize,
}

impl Arena {
    /// A block of zeros. Whoever stops needing one keeps its handle for reuse.
    pub fn allocate(&mut self, words: usize) -> Handle {
        let fits = |&chunk: &usize| self.chunks[chunk].len() + words <= CHUNK_WORDS;
        let chunk = self.open.filter(fits).unwrap_or_else(|| {
            // A large block gets a chunk of its own size.
            let shared = words < CHUNK_WORDS / 8;
            self.chunks.push(Vec::with_capacity(if shared { CHUNK_WORDS } else { words }));
            self.words += self.chunks[self.chunks.len() - 1].capacity();
            self.open = if shared { Some(self.chunks.len() - 1) } else { self.open };
            self.chunks.len() - 1
        });
        let offset = self.chunks[chunk].len();
        self.chunks[chunk].resize(offset + words, 0);
        Handle(u32::try_from(chunk << OFFSET_BITS | offset).expect("the memory limit keeps handles in range"))
    }

    /// The block, and whatever follows it in its chunk.
    #[inline]
    pub fn get(&self, handle: Handle) -> &[u64] {
        let (chunk, offset) = handle.split();
        &self.chunks[chunk][offset..]
    }

    #[inline]
    pub fn get_mut(&mut self, handle: Handle) -> &mut [u64] {
        let (chunk, offset) = handle.split();
        &mut self.chunks[chunk][offset..]
    }

    /// Brings the start of a block into the cache. Wasm has no instruction for that, so it reads a word of
    /// each cache line. The waits of several calls in a row overlap.
    #[inline]
    pub fn fetch(&self, handle: Handle, words: usize) {
        let (block, mut any) = (self.get(handle), 0);
        for line in 0..words.min(block.len()).div_ceil(8) {
            any |= block[8 * line];
        }
        std::hint::black_box(any);
    }

    /// Copies words from one block to another, at these offsets.
    pub fn copy(&mut self, (from, start): (Handle, usize), (to, at): (Handle, usize), words: usize) {
        let ((source, source_offset), (target, target_offset)) = (from.split(), to.split());
        let (range, at) = (source_offset + start..source_offset + start + words, target_offset + at);
        match self.chunks.get_disjoint_mut([source, target]) {
            Ok([source, target]) => target[at..at + words].copy_from_slice(&source[range]),
            Err(_) => self.chunks[source].copy_within(range, at),
        }
    }

    /// What it holds, or the most that it may once its handles are about to run out.
    pub fn bytes(&self) -> u64 {
        if self.chunks.len() >= 3 << (30 - OFFSET_BITS) { MAX_BYTES } else { self.words as u64 * 8 }
    }
}
