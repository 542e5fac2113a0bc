//! Random rules and levels, put together from the lines of `parts.txt`.

use common::{Rng, Source};

/// The source of a class file and of a level.
pub(super) struct RandomWorld {
    pub rules: Source,
    pub level: Source,
}

struct Builder {
    rng: Rng,
    attributes: Vec<&'static str>,
    messages: Vec<&'static str>,
    actions: Vec<&'static str>,
    answers: Vec<&'static str>,
    globals: Vec<&'static str>,
}

fn pick(rng: &mut Rng, parts: &[&'static str]) -> &'static str {
    parts[rng.index(parts.len())]
}

impl Builder {
    fn class(&mut self, heading: &str) -> String {
        let mut class = format!("({heading}");
        for _ in 0..self.rng.below(4) {
            class += &format!(" {}", pick(&mut self.rng, &self.attributes));
        }
        for _ in 0..self.rng.below(4) {
            let [message, action, answer] = [&self.messages, &self.actions, &self.answers]
                .map(|parts| pick(&mut self.rng, parts));
            // Fuel keeps most turns finite, but makes every order matter, so some code goes without.
            let action = match self.rng.below(3) {
                0 if action.contains("Level") || ["BEGIN_TURN", "#poke"].contains(&message) => {
                    action.to_owned()
                }
                _ => format!("@fuel if @fuel 1 - =@fuel {action} then"),
            };
            class += &format!("\n  ({message} Self Msg Arg3 Trace {action} {answer})");
        }
        class + ")\n"
    }

    fn level(&mut self) -> String {
        let mut level = "D 5 4\nF $Floor\n2 2 $Hero 0 0 0 0 0\n".to_owned();
        for _ in 0..8 {
            let class = pick(&mut self.rng, &["A", "B", "C"]);
            let [x, y, dir] = [5, 4, 4].map(|bound| self.rng.below(bound));
            level += &format!("{} {} ${class} 0 0 0 0 {}\n", x + 1, y + 1, dir * 2);
        }
        level
    }
}

impl RandomWorld {
    pub(super) fn new(seed: u64) -> Self {
        let mut paragraphs = include_str!("parts.txt")
            .split("\n\n")
            .map(|paragraph| paragraph.lines().filter(|line| !line.starts_with(';')).collect());
        let [attributes, messages, actions, answers, globals] =
            std::array::from_fn(|_| paragraphs.next().unwrap());
        let mut builder =
            Builder { rng: Rng::new(seed, 0), attributes, messages, actions, answers, globals };
        let mut rules = "(Misc4 ^red) (@a Array 2 2) (@fuel 5) ($Floor (Density 9))\n".to_owned();
        if builder.rng.below(2) == 0 {
            rules += pick(&mut builder.rng, &builder.globals);
        }
        let goal = pick(
            &mut builder.rng,
            &["$A 4 2", "$B 2 4", "$C 1 1", "$Hero 5 3", "$A 3 3", "$Hero 4 4"],
        );
        let hero = format!(
            "$Hero Player Input (Strength 5) (Rook 8 =@fuel Move . {goal} ObjClassAt Xloc 2 ne land if WinLevel then)"
        );
        for heading in [&hero, "$A", "$B", "$C"] {
            rules += &builder.class(heading);
        }
        Self {
            rules: Source::new("random.class", rules),
            level: Source::new("random.txt", builder.level()),
        }
    }
}
