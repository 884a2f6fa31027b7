//! Bounds the depth of a syntax tree before it is built: walking and freeing it both recurse.

use ruff_python_ast::token::TokenKind as Token;
use ruff_python_parser::{Mode, lexer};

use crate::base::limits::{CODE_DEPTH, PYTHON_BRACKETS, PYTHON_CHAIN, PYTHON_DEPTH};
use crate::diagnostic::{Meter, Skipped};

/// Depth is counted in the links of a flat sum, which are only ever freed. A level is so many.
const LEVEL: usize = PYTHON_CHAIN / PYTHON_DEPTH;

/// A statement, or the inside of a bracket.
#[derive(Default)]
struct Bracket {
    closer: Option<Token>,
    /// Keywords whose operand goes on past a comma.
    spanning: usize,
    /// The deepest item before the last comma.
    items: usize,
    /// Since that comma: the operators that hold whole terms, and the deepest finished term.
    loose: usize,
    terms: usize,
    /// In the last term: the operators, and the deepest bracket.
    tight: usize,
    inner: usize,
}

impl Bracket {
    fn term(&self) -> usize {
        self.terms.max(self.tight + self.inner)
    }

    fn item(&self) -> usize {
        self.items.max(self.loose + self.term())
    }

    fn depth(&self) -> usize {
        self.spanning + self.item()
    }
}

/// Fails if the code is nested too deeply.
pub(crate) fn count_tokens(text: &str, meter: Meter) -> Result<usize, Skipped> {
    let check_depth = |depth| {
        match depth > PYTHON_CHAIN {
        true => Err(meter.skip(format_args!(
            "an expression has more than {PYTHON_DEPTH} levels, or {PYTHON_CHAIN} operators in a row"
        ))),
        false => Ok(()),
    }
    };
    let mut tokens = lexer::lex(text, Mode::Module);
    let (mut here, mut outer) = (Bracket::default(), Vec::<Bracket>::new());
    let (mut count, mut indents, mut follows_operand) = (0, 0_usize, false);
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
                check_depth(outer.iter().chain([&here]).map(Bracket::depth).sum())?;
                return Ok(count);
            }
            _ if closer.is_some() => {
                here.tight += LEVEL;
                outer.push(std::mem::take(&mut here));
                here.closer = closer;
            }
            _ if here.closer == Some(token) => {
                let depth = here.depth();
                here = outer.pop().unwrap_or_default();
                here.inner = here.inner.max(depth);
            }
            Token::Newline if outer.is_empty() => here = Bracket::default(),
            Token::Comma | Token::Semi => {
                here.items = here.item();
                (here.loose, here.terms, here.tight, here.inner) = (0, 0, 0, 0);
            }
            Token::Plus | Token::Minus | Token::Star | Token::Slash | Token::Vbar
                if follows_operand =>
            {
                (here.terms, here.tight, here.inner) = (here.term(), 0, 0);
                here.loose += 1;
            }
            Token::Indent => indents += 1,
            Token::Dedent => indents = indents.saturating_sub(1),
            Token::Lambda | Token::Yield | Token::For => here.spanning += LEVEL,
            Token::Dot | Token::DoubleStar | Token::Plus | Token::Minus => here.tight += LEVEL,
            _ if token.is_operator() || token.is_keyword() => here.loose += LEVEL,
            _ => {}
        }
        if !token.is_trivia() {
            follows_operand = matches!(token, Token::Rpar | Token::Rsqb | Token::Rbrace)
                || !(token.is_operator() || token.is_keyword());
        }
        count += 1;
        check_depth(here.depth())?;
        meter.at_most(outer.len(), PYTHON_BRACKETS, "nested brackets")?;
        meter.at_most(indents, CODE_DEPTH, "levels of indentation")?;
    }
}
