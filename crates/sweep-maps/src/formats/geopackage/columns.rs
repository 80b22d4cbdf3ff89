//! A table's columns. SQLite keeps them only as the text of its `CREATE TABLE` statement.

/// The words that begin a constraint on the whole table, in place of a column.
const CONSTRAINTS: [&str; 5] = ["CONSTRAINT", "PRIMARY", "UNIQUE", "CHECK", "FOREIGN"];

pub(super) struct Column {
    pub name: String,
    /// An integer primary key is stored as null, and stands for the row's id.
    pub is_row_id: bool,
}

#[derive(PartialEq)]
enum Token {
    Word(String),
    Quoted(String),
    Mark(char),
}

impl Token {
    fn is(&self, keyword: &str) -> bool {
        matches!(self, Self::Word(word) if word.eq_ignore_ascii_case(keyword))
    }
}

/// The columns that rows store, in their order.
pub(super) fn of(statement: &str) -> Vec<Column> {
    let mut depth = 0usize;
    // The definitions are what lies within the first brackets and in no others.
    let outer = tokens(statement).into_iter().filter(|token| {
        match token {
            Token::Mark('(') => depth += 1,
            Token::Mark(')') => depth = depth.saturating_sub(1),
            _ => return depth == 1,
        }
        false
    });
    let outer: Vec<Token> = outer.collect();
    let column = |definition: &[Token]| {
        let (first @ (Token::Word(name) | Token::Quoted(name)), rest) = definition.split_first()?
        else {
            return None;
        };
        let has = |keyword| rest.iter().any(|token| token.is(keyword));
        let is_computed = has("AS") && !has("STORED");
        // The key may also be declared after the columns, and then a null can only be the id.
        let is_integer = rest.first().is_some_and(|kind| kind.is("INTEGER"));
        let is_row_id = is_integer && (has("PRIMARY") || (has("NOT") && has("NULL")));
        (!is_computed && !CONSTRAINTS.iter().any(|word| first.is(word)))
            .then(|| Column { name: name.clone(), is_row_id })
    };
    outer.split(|token| *token == Token::Mark(',')).filter_map(column).collect()
}

pub(super) fn is_without_rowid(statement: &str) -> bool {
    tokens(statement).iter().rev().take_while(|t| **t != Token::Mark(')')).any(|t| t.is("ROWID"))
}

fn tokens(statement: &str) -> Vec<Token> {
    let is_in_word = |c: &char| c.is_alphanumeric() || !c.is_ascii() || "_$".contains(*c);
    let mut tokens = Vec::new();
    let mut rest = statement.chars().peekable();
    while let Some(c) = rest.next() {
        match c {
            '-' if rest.next_if_eq(&'-').is_some() => drop(rest.find(|&c| c == '\n')),
            '/' if rest.next_if_eq(&'*').is_some() => {
                while rest.any(|c| c == '*') && rest.next_if_eq(&'/').is_none() {}
            }
            '"' | '\'' | '`' | '[' => {
                let closing = if c == '[' { ']' } else { c };
                let mut name = String::new();
                // A quote within quotes is doubled.
                while let Some(c) =
                    rest.next().filter(|&c| c != closing || rest.next_if_eq(&c).is_some())
                {
                    name.push(c);
                }
                tokens.push(Token::Quoted(name));
            }
            _ if is_in_word(&c) => {
                let more = std::iter::from_fn(|| rest.next_if(is_in_word));
                tokens.push(Token::Word(std::iter::once(c).chain(more).collect()));
            }
            _ if c.is_whitespace() => {}
            _ => tokens.push(Token::Mark(c)),
        }
    }
    tokens
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_stored_columns_count() {
        let statement = r#"CREATE TABLE "a (b" ( -- first, the key
            fid INTEGER PRIMARY KEY, /* a, b **/ [one, two] DECIMAL(10, 2) DEFAULT ',',
            twice REAL GENERATED ALWAYS AS (fid * 2) VIRTUAL, kept AS (CAST(fid AS TEXT)) STORED,
            "say ""x""" TEXT CHECK (length(x) > 0), `check` BLOB, CONSTRAINT c UNIQUE (fid, kept))"#;
        let columns = of(statement);
        let names: Vec<_> = columns.iter().map(|column| column.name.as_str()).collect();
        assert_eq!(names, ["fid", "one, two", "kept", "say \"x\"", "check"]);
        assert!(columns[0].is_row_id && !columns[1].is_row_id);
        assert!(
            !is_without_rowid(statement) && is_without_rowid("CREATE TABLE a (b) WITHOUT ROWID")
        );
    }
}
