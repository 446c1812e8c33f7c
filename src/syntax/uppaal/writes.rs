//! The names that a template may assign. A parameter that is none of them is as good as a constant, and then an index
//! such as that of `go[id]!` needs no case for each value.

use hashbrown::HashSet;

use super::tree::{
    Declaration, Expression, File, Form, Function, Initialiser, Item, Statement, StatementKind, Template, content,
};

/// The names of the functions that may write to an argument.
pub fn writing_functions<'t>(file: &File<'t>) -> HashSet<&'t str> {
    let declarations = file.items.iter().flat_map(|item| match item {
        Item::Declaration(declaration) => std::slice::from_ref(declaration),
        Item::Template(template) => &template.declarations,
        Item::Instantiation(_) | Item::Priorities(..) => &[],
    });
    let writes = |function: &Function| function.parameters.iter().any(|it| it.by_reference && !it.of.constant);
    let name = |declaration: &Declaration<'t>| match declaration {
        Declaration::Function(function) if writes(function) => Some(function.name.text),
        _ => None,
    };
    declarations.filter_map(name).collect()
}

/// It goes by spelling, so a name that an inner one hides may be among them too.
pub fn assigned_names<'t>(template: &Template<'t>, writing_functions: &HashSet<&'t str>) -> HashSet<&'t str> {
    let mut search = Search { writing_functions, assigned: HashSet::new() };
    template.declarations.iter().for_each(|declaration| search.declaration(declaration));
    let invariants = template.locations.iter().filter_map(|location| content(&location.invariant));
    let labels = template.edges.iter().flat_map(|edge| {
        [content(&edge.guard), content(&edge.sync).map(|(channel, _)| channel), content(&edge.assign)]
    });
    invariants.chain(labels.flatten()).for_each(|expression| search.expression(expression));
    search.assigned
}

struct Search<'a, 't> {
    writing_functions: &'a HashSet<&'t str>,
    assigned: HashSet<&'t str>,
}

impl<'t> Search<'_, 't> {
    fn declaration(&mut self, declaration: &Declaration<'t>) {
        match declaration {
            Declaration::Variables(_, declarators) => {
                declarators.iter().flat_map(|it| &it.initialiser).for_each(|initialiser| self.initialiser(initialiser));
            }
            Declaration::Function(function) => function.body.iter().for_each(|statement| self.statement(statement)),
            Declaration::Types(..) => {}
        }
    }

    fn initialiser(&mut self, initialiser: &Initialiser<'t>) {
        match initialiser {
            Initialiser::Value(value) => self.expression(value),
            Initialiser::List(parts, _) => parts.iter().for_each(|(_, part)| self.initialiser(part)),
        }
    }

    fn statement(&mut self, statement: &Statement<'t>) {
        if let StatementKind::Declaration(declaration) = &statement.kind {
            self.declaration(declaration);
        }
        let (expressions, statements) = statement.kind.parts();
        expressions.into_iter().for_each(|expression| self.expression(expression));
        statements.into_iter().for_each(|statement| self.statement(statement));
    }

    fn expression(&mut self, expression: &Expression<'t>) {
        let operands = expression.form.operands();
        let targets = match &expression.form {
            Form::Assign(..) | Form::Postfix(..) => &operands[..1],
            Form::Call(name, _) if self.writing_functions.contains(name.text) => operands,
            _ => &[],
        };
        self.assigned.extend(targets.iter().filter_map(root));
        operands.iter().for_each(|operand| self.expression(operand));
    }
}

/// The `s` of `s[i].f`.
fn root<'t>(target: &Expression<'t>) -> Option<&'t str> {
    match &target.form {
        Form::Name(name) => Some(name.text),
        Form::Index(_) | Form::Member(..) => root(&target.form.operands()[0]),
        _ => None,
    }
}
