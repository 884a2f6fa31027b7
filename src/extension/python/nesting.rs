//! Bounds the depth of a syntax tree before it is built: walking and freeing it both recurse.

use ruff_python_ast::token::TokenKind;
use ruff_python_parser::{Mode, lexer};

/// Python's own limits.
const BRACKETS: usize = 200;
const INDENTS: usize = 100;
/// Operators and brackets around any one operand.
const DEPTH: usize = 400;

/// A statement, or the inside of a bracket.
#[derive(Default)]
struct Level {
    closer: Option<TokenKind>,
    /// Keywords whose operand goes on past a comma.
    spanning: usize,
    /// Since the last comma: the operators, and the depth of the deepest bracket.
    operators: usize,
    inner: usize,
    /// The depth of the deepest item before that comma.
    earlier: usize,
}

impl Level {
    fn depth(&self) -> usize {
        self.spanning + self.earlier.max(self.operators + self.inner)
    }
}

pub fn is_too_deep(text: &str) -> bool {
    use TokenKind as Token;
    let mut tokens = lexer::lex(text, Mode::Module);
    let (mut level, mut outer, mut indents) = (Level::default(), Vec::<Level>::new(), 0_usize);
    loop {
        let token = tokens.next_token();
        let closer = match token {
            Token::Lpar => Some(Token::Rpar),
            Token::Lsqb => Some(Token::Rsqb),
            Token::Lbrace => Some(Token::Rbrace),
            _ => None,
        };
        match token {
            Token::EndOfFile => {
                return outer.iter().map(Level::depth).sum::<usize>() + level.depth() > DEPTH;
            }
            _ if closer.is_some() => {
                level.operators += 1;
                outer.push(std::mem::take(&mut level));
                level.closer = closer;
            }
            _ if level.closer == Some(token) => {
                let depth = level.depth();
                level = outer.pop().unwrap_or_default();
                level.inner = level.inner.max(depth);
            }
            Token::Newline if outer.is_empty() => level = Level::default(),
            Token::Comma | Token::Semi => {
                level.earlier = level.earlier.max(level.operators + level.inner);
                (level.operators, level.inner) = (0, 0);
            }
            Token::Indent => indents += 1,
            Token::Dedent => indents = indents.saturating_sub(1),
            Token::Lambda | Token::Yield | Token::For => level.spanning += 1,
            _ if token.is_operator() || token.is_keyword() => level.operators += 1,
            _ => {}
        }
        if level.depth() > DEPTH || outer.len() > BRACKETS || indents > INDENTS {
            return true;
        }
    }
}
