//! What each search aims for. The aims come in a fixed round, and the features are drawn by lot.

use rand::prelude::*;

use super::features::Feature::{self, *};
use crate::sokoban::steps::Way::{self, Backward, Forward};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    /// The targets in any order, which suits scattered goals.
    AnyOrder,
    /// The targets in an order that comes from unpacking them to any cells where boxes begin.
    PackFromAnySource,
    /// Like `PackFromAnySource`, but no two boxes may be unpacked to one cell.
    PackFromEachSource,
    /// The line of play that got furthest in the search before, which went the other way.
    Meet,
}

pub const ROUND: [(Way, Aim); 10] = [
    (Forward, Aim::PackFromEachSource),
    (Backward, Aim::Meet),
    (Backward, Aim::PackFromEachSource),
    (Forward, Aim::Meet),
    (Forward, Aim::PackFromAnySource),
    (Backward, Aim::Meet),
    (Backward, Aim::AnyOrder),
    (Forward, Aim::AnyOrder),
    (Backward, Aim::PackFromAnySource),
    (Forward, Aim::Meet),
];

pub struct Strategy {
    /// The features to go by, the weightiest first. Each has an *advisor*, which recommends a step.
    pub features: Vec<Feature>,
    /// This many of the first features, up to three, choose a position's bucket.
    pub key_features: usize,
    /// What a step loses each time that its tries in a bucket double. Having no advisor costs 1.
    pub repeat_penalty: u8,
}

impl Strategy {
    /// Each choice is listed about as often as it solved hard levels.
    pub fn random(way: Way, aim: Aim, rng: &mut impl Rng) -> Self {
        let choices: &[&[Feature]] = match (way, aim) {
            (Forward, Aim::AnyOrder) => &[&[Regions], &[Unpacked, Regions]],
            (Forward, Aim::PackFromAnySource | Aim::PackFromEachSource) => &[
                &[Unpacked, Regions],
                &[Unpacked],
                &[Unpacked, OutOfPlan, Regions],
                &[OutOfPlan, Unpacked, Regions],
            ],
            _ => &[
                &[Unpacked, Regions],
                &[Unpacked, Regions],
                &[Unpacked, Regions],
                &[Unpacked, Shut],
                &[Unpacked, Links],
                &[Unpacked],
            ],
        };
        let key = choices[rng.random_range(0..choices.len())];
        let mut others = Vec::new();
        for feature in [Regions, Links, Shut] {
            if !key.contains(&feature) && rng.random_bool(0.6) {
                others.push(feature);
            }
        }
        others.push(Hotspots);
        others.shuffle(rng);
        Self {
            features: [key, &others, &[Potential]].concat(),
            key_features: key.len(),
            repeat_penalty: rng.random_range(1..=2),
        }
    }
}
