//! Random gestures on many models. Each leaves a text that reads, and differs only as intended.

use std::path::Path;

use fastrand::Rng;

use super::choices::respaced;
use super::picture::Picture;
use super::trial::Trial;
use super::*;

/// For adding, setting, renaming, deleting, dragging and scribbling: how many were tried, and how many done.
type Tally = [[u32; 2]; 6];

fn wander(start: &str, rounds: usize, length: usize, random: &mut Rng, tally: &mut Tally) {
    for round in 0..rounds {
        let mut text = if round % 2 == 0 { start.to_owned() } else { respaced(start, random) };
        let mut before = Picture::of(&text);
        for _ in 0..length {
            let kind = [0, 0, 1, 1, 1, 1, 1, 2, 3, 3, 4, 5, 5][random.usize(..13)];
            if before.templates().is_empty() {
                return;
            }
            let mut trial = Trial { text: &text, before: &before, random, gesture: Value::Null };
            let next =
                [Trial::add, Trial::set, Trial::rename, Trial::delete, Trial::drag, Trial::scribble][kind](&mut trial);
            tally[kind] = [tally[kind][0] + 1, tally[kind][1] + u32::from(next.is_some())];
            if let Some(next) = next {
                (before, text) = (Picture::of(&next), next);
            }
        }
    }
}

fn wander_over(texts: &[String], rounds: usize, length: usize) {
    let seed = std::env::var("ZONELAB_SEED").map_or(1, |seed| seed.parse().unwrap());
    let (mut random, mut tally) = (Rng::with_seed(seed), Tally::default());
    texts.iter().for_each(|text| wander(text, rounds, length, &mut random, &mut tally));
    println!("{} models; tried and done, for add, set, rename, delete, drag and scribble: {tally:?}", texts.len());
    // The rest are refused with reason: a mistake in the value, a location that is needed, a member of a family.
    for ([tried, done], least) in tally.into_iter().zip([85, 65, 95, 40, 100, 0]) {
        assert!(tried > 0 && 100 * done >= least * tried, "{tally:?}");
    }
}

/// The models in a folder that read.
fn models(folder: &Path) -> Vec<String> {
    let mut paths: Vec<_> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let text = |path: &Path| {
        let file = zonelab::decode(&std::fs::read(path).ok()?).ok()?;
        match path.extension()?.to_str()? {
            "zl" | "xta" => Some(file),
            "xml" => Some(zonelab::uppaal::to_text(&file, None).ok()?.text),
            _ => None,
        }
    };
    paths.iter().filter_map(|path| text(path)).filter(|text| Picture::if_sound(text).is_ok()).collect()
}

fn ours(folder: &str) -> Vec<String> {
    models(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder))
}

#[test]
fn on_the_gallery() {
    wander_over(&ours("models"), 2, 12);
}

#[test]
fn on_odd_models_and_uppaal_files() {
    let mut texts = [ours("tests/edit"), ours("tests/uppaal/files"), ours("fuzz/seeds")].concat();
    assert!(texts.len() >= 5);
    texts.extend([typing::ZL, typing::XTA, include_str!("odd.zl")].map(|text| text.replace('\n', "\r\n")));
    wander_over(&texts, 6, 14);
}

#[test]
#[ignore = "needs the cases in ../shared"]
fn on_the_shared_cases() {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/cases");
    wander_over(&["homework", "language", "uppaal"].map(|folder| models(&cases.join(folder))).concat(), 1, 12);
}
