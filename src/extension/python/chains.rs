//! Makes long sums flat. Their syntax trees are as deep as they are long.

use std::cell::Cell;

use ruff_python_ast::visitor::transformer::{self, Transformer};
use ruff_python_ast::{AtomicNodeIndex, Expr, ExprContext, ExprList, Stmt};
use ruff_text_size::Ranged;

/// The value of a longer sum is not worked out in any case.
const KEPT: usize = 32;

/// Counts the binary operators above an expression.
struct Chains(Cell<usize>);

/// Below some operators, a list of the operands takes their place. It runs them in the same order.
pub(crate) fn flatten(body: &mut [Stmt]) {
    Chains(Cell::new(0)).visit_body(body);
}

impl Transformer for Chains {
    fn visit_expr(&self, expression: &mut Expr) {
        let (above, is_link) = (self.0.get(), expression.is_bin_op_expr());
        if is_link && above >= KEPT {
            let mut list = ExprList {
                node_index: AtomicNodeIndex::default(),
                range: expression.range(),
                elts: Vec::new(),
                ctx: ExprContext::Load,
            };
            let mut pending = vec![std::mem::replace(expression, list.clone().into())];
            while let Some(next) = pending.pop() {
                match next {
                    Expr::BinOp(link) => pending.extend([*link.right, *link.left]),
                    operand => list.elts.push(operand),
                }
            }
            *expression = list.into();
        }
        self.0.set(above + usize::from(is_link));
        transformer::walk_expr(self, expression);
        self.0.set(above);
    }
}
