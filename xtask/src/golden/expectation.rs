//! Expected JSON: objects may have more keys; arrays and scalars must be equal.

use anyhow::{Context, Result, ensure};
use serde_json::Value;

pub(super) fn compare(expected: &Value, got: &Value, at: &str) -> Result<()> {
    match (expected, got) {
        (Value::Object(expected), Value::Object(got)) => {
            for (key, expected) in expected {
                let at = format!("{at}.{key}");
                compare(expected, got.get(key).with_context(|| format!("{at} is missing"))?, &at)?;
            }
        }
        (Value::Array(expected), Value::Array(got)) if expected.len() == got.len() => {
            for (index, (expected, got)) in expected.iter().zip(got).enumerate() {
                compare(expected, got, &format!("{at}[{index}]"))?;
            }
        }
        _ => ensure!(
            expected == got,
            "{at}: expected {:.200}, got {:.200}",
            expected.to_string(),
            got.to_string()
        ),
    }
    Ok(())
}

/// Makes `expected` match, naming no more keys than it did. An empty object takes them all.
pub(super) fn update(expected: &mut Value, got: &Value) {
    match (expected, got) {
        (Value::Object(expected), Value::Object(got)) if !expected.is_empty() => {
            expected.retain(|key, _| got.contains_key(key));
            expected.iter_mut().for_each(|(key, value)| update(value, &got[key]));
        }
        (Value::Array(expected), Value::Array(got)) if expected.len() == got.len() => {
            expected.iter_mut().zip(got).for_each(|(value, got)| update(value, got));
        }
        (expected, got) => *expected = got.clone(),
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_difference_is_named_by_its_path() {
        let got = json!({"a": [{"b": 1, "extra": 2}]});
        assert!(compare(&json!({"a": [{"b": 1}]}), &got, "$").is_ok());
        let fault = compare(&json!({"a": [{"b": true}]}), &got, "$").unwrap_err();
        assert_eq!(fault.to_string(), "$.a[0].b: expected true, got 1");
        assert!(compare(&json!({"a": []}), &got, "$").is_err());
    }

    #[test]
    fn blessing_keeps_the_choice_of_keys() {
        let mut expected = json!({"a": [{"b": 0}], "gone": 1, "all": {}});
        update(&mut expected, &json!({"a": [{"b": 1, "c": 2}], "d": 3, "all": {"e": 4}}));
        assert_eq!(expected, json!({"a": [{"b": 1}], "all": {"e": 4}}));
    }
}
