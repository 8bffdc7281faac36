//! That C0's parser builds the tree that the syntax diagrams give, and not just accepts the same.
//!
//! The diagrams leave open where an `else` belongs, and `Grammar::parse` gives any one of the
//! trees. So its tree is first brought in line with the grammar's comment: an `else` belongs to
//! the nearest `if`. That step sees only the diagrams' tree. On both sides `a - b - c` is one flat
//! node; that it is worked off from the left is up to the translation.

use keller::base::{Node, seeded_bytes};
use keller::ebnf::{Branch, Grammar, Notation, Parse};
use keller::lang::Profile;
use keller::lang::c0::{C0, ast::*};
use keller::{Language, Source};

use crate::common::{read, seed};

/// A nonterminal with its parts, or a terminal.
#[derive(Clone, Debug, PartialEq)]
struct Tree(String, Vec<Tree>);

/// A node, from rows of parts.
fn node<const N: usize>(symbol: &str, rows: [Vec<Tree>; N]) -> Vec<Tree> {
    vec![Tree(symbol.into(), rows.concat())]
}

fn terminals(text: &str) -> Vec<Tree> {
    text.split_whitespace().map(|word| Tree(word.into(), Vec::new())).collect()
}

impl Tree {
    fn from_preorder(branches: &[Branch]) -> Self {
        let (root, below) = branches.split_first().unwrap();
        let parts = below.chunk_by(|_, next| next.depth > root.depth + 1);
        Self(root.symbol.to_string(), parts.map(Self::from_preorder).collect())
    }

    fn sentence(&self) -> String {
        match &self.1[..] {
            [] => self.0.clone(),
            parts => Vec::from_iter(parts.iter().map(Self::sentence)).join(" "),
        }
    }

    /// The last `if` without `else` that this statement ends in.
    fn open_if(&mut self) -> Option<&mut Self> {
        if !["Statement", "IfStatement", "WhileStatement"].contains(&self.0.as_str()) {
            return None;
        }
        let lacks_else = self.0 == "IfStatement" && self.1.len() == 5;
        if lacks_else && self.1[4].open_if().is_none() {
            return Some(self);
        }
        self.1.last_mut()?.open_if()
    }

    /// Hands each `else` to the nearest `if`.
    fn bind_nearest(&mut self) {
        self.1.iter_mut().for_each(Self::bind_nearest);
        if self.0 == "IfStatement" && self.1.len() == 7 && self.1[4].open_if().is_some() {
            let else_part = self.1.split_off(5);
            self.1[4].open_if().unwrap().1.extend(else_part);
        }
    }
}

/// The syntax tree in the diagrams' names, node for node.
fn of_program(Program { block, .. }: &Program) -> Tree {
    let declaration = |symbol, keyword, items: Vec<&str>| match items[..] {
        [] => Vec::new(),
        _ => node(symbol, [terminals(&format!("{keyword} {} ;", items.join(" , ")))]),
    };
    let constants = block.constants().iter().map(|(_, z)| match z.to_string().starts_with('-') {
        true => "Ident = - Number",
        false => "Ident = Number",
    });
    let parts = [
        terminals("{"),
        declaration("ConstDeclaration", "const", constants.collect()),
        declaration("VarDeclaration", "int", vec!["Ident"; block.variables().len()]),
        block.statements.as_ref().map_or(Vec::new(), |all| of_sequence(all)),
        terminals("return 0 ; }"),
    ];
    node("Program", [terminals("#include <stdio.h> int main ( )"), node("Block", parts)]).remove(0)
}

fn of_sequence(all: &[Node<Statement>]) -> Vec<Tree> {
    node("StatementSequence", [all.iter().flat_map(|stat| of_statement(stat)).collect()])
}

fn of_statement(stat: &Statement) -> Vec<Tree> {
    let head = |keyword: &str, exp: &BoolExpression| {
        let relation = node("Relation", [terminals(exp.relation.spelling())]);
        let exp = node("BoolExpression", [of_sum(&exp.left), relation, of_sum(&exp.right)]);
        [terminals(keyword), terminals("("), exp, terminals(")")].concat()
    };
    let inner = match stat {
        Statement::Assignment(_, exp) => {
            node("Assignment", [terminals("Ident ="), of_sum(exp), terminals(";")])
        }
        Statement::If(exp, stat1, stat2) => {
            let second = stat2.iter().flat_map(|it| [terminals("else"), of_statement(it)].concat());
            node("IfStatement", [head("if", exp), of_statement(stat1), second.collect()])
        }
        Statement::While(exp, body) => {
            node("WhileStatement", [head("while", exp), of_statement(body)])
        }
        Statement::Comp(all) => {
            node("CompStatement", [terminals("{"), of_sequence(all), terminals("}")])
        }
        Statement::Scanf(Format::I, _) => terminals("scanf ( \"%i\" , & Ident ) ;"),
        Statement::Scanf(..) => terminals("scanf ( \"%d\" , & Ident ) ;"),
        Statement::Printf(_) => terminals("printf ( \"%d\" , Ident ) ;"),
        other => panic!("no diagram has {other:?}"),
    };
    node("Statement", [inner])
}

fn of_sum(SimpleExpression { sign, first, rest }: &SimpleExpression) -> Vec<Tree> {
    let rest = rest.iter().flat_map(|(sign, t)| [terminals(sign.spelling()), of_term(t)].concat());
    let sign = terminals(sign.map_or("", Sign::spelling));
    node("SimpleExpression", [sign, of_term(first), rest.collect()])
}

fn of_term(Term { first, rest }: &Term) -> Vec<Tree> {
    let rest = rest.iter().flat_map(|(op, f)| [terminals(op.spelling()), of_factor(f)].concat());
    node("Term", [of_factor(first), rest.collect()])
}

fn of_factor(factor: &Factor) -> Vec<Tree> {
    let parts = match factor {
        Factor::Ident(_) => terminals("Ident"),
        Factor::Number(_) => terminals("Number"),
        Factor::Parenthesised(e) => [terminals("("), of_sum(e), terminals(")")].concat(),
    };
    node("Factor", [parts])
}

fn grammar(ebnf: &str) -> Grammar {
    Grammar::read(&Source::new("", ebnf), Notation::default()).unwrap()
}

fn by_diagrams(grammar: &Grammar, sentence: &str) -> Tree {
    let Ok(Parse::Accepted(branches)) = grammar.parse(&Source::new("", sentence)) else {
        panic!("the diagrams refuse {sentence}")
    };
    let mut tree = Tree::from_preorder(&branches);
    tree.bind_nearest();
    assert_eq!(tree.sentence(), sentence);
    tree
}

fn by_parser(sentence: &str) -> Program {
    C0::default().parse(&Source::new("", &sentence.replace("Number", "7"))).unwrap()
}

fn agree(grammar: &Grammar, sentence: &str) -> bool {
    by_diagrams(grammar, sentence) == of_program(&by_parser(sentence))
}

/// A whole program. `IF` and `WHILE` stand for their heads, `S` for an assignment, `x` for a name.
fn sentence(statements: &str) -> String {
    let statements = [("IF", "if ( x < x )"), ("WHILE", "while ( x < x )"), ("S", "x = x ;")]
        .iter()
        .fold(statements.to_owned(), |text, (short, long)| text.replace(short, long));
    format!("#include <stdio.h> int main ( ) {{ {} return 0 ; }}", statements.replace('x', "Ident"))
}

/// A statement without regard to where its `else` will belong.
fn any_statement(bytes: &mut impl Iterator<Item = u8>) -> String {
    match bytes.next().map_or(0, |byte| byte % 10) {
        0..=2 => "S".into(),
        3..=5 => format!("IF {}", any_statement(bytes)),
        6 | 7 => format!("IF {} else {}", any_statement(bytes), any_statement(bytes)),
        8 => format!("WHILE {}", any_statement(bytes)),
        _ => format!("{{ {} {} }}", any_statement(bytes), any_statement(bytes)),
    }
}

#[test]
fn the_trees_agree() {
    let picked = [
        "IF IF S else S",
        "IF WHILE WHILE IF S else S",
        "IF IF IF S else S else S",
        "IF IF S else WHILE IF S else S else S",
        "IF { IF S } else S",
        "x = x - x - x + x ;",
        "x = x / x / x * x % x ;",
        "x = - x * x - x / ( + x - ( - x ) ) ;",
    ];
    let dangling = (0..150).map(|index| {
        let mut bytes = [0; 12];
        seeded_bytes(seed(), index, &mut bytes);
        sentence(&any_statement(&mut bytes.into_iter()))
    });
    let generated = (0..40).map(|index| {
        of_program(&C0::default().generate_seeded(seed(), index, &Profile::default()).program)
            .sentence()
    });
    let grammar = grammar(&read("grammar/c0.ebnf"));
    for sentence in picked.map(sentence).into_iter().chain(dangling).chain(generated) {
        assert!(agree(&grammar, &sentence), "{sentence}");
    }
}

#[test]
fn an_else_at_the_outer_if_is_noticed() {
    let sentence = sentence("IF WHILE IF S else S");
    let mut program = by_parser(&sentence);
    let outer = &mut program.block.statements.as_mut().unwrap()[0].it;
    let Statement::If(_, body, outer_else) = outer else { panic!() };
    let Statement::While(_, inner) = &mut body.it else { panic!() };
    let Statement::If(_, _, inner_else) = &mut inner.it else { panic!() };
    *outer_else = inner_else.take();

    let right = by_diagrams(&grammar(&read("grammar/c0.ebnf")), &sentence);
    let mut wrong = of_program(&program);
    assert_eq!(wrong.sentence(), sentence);
    assert_ne!(wrong, right);
    // Had the diagrams given this tree, the comment's rule would have mended it.
    wrong.bind_nearest();
    assert_eq!(wrong, right);
}

#[test]
fn diagrams_that_group_otherwise_are_noticed() {
    let ebnf = read("grammar/c0.ebnf");
    let (sum, product) = (r#"{("+" | "-") Term}"#, r#"{("*" | "/" | "%") Factor}"#);
    let sign = r#"["+" | "-"] "#;
    for (edits, statement) in [
        (&[(sum, r#"[("+" | "-") SimpleExpression]"#)][..], "x = x - x - x ;"),
        (&[(product, r#"[("*" | "/" | "%") Term]"#)], "x = x / x / x ;"),
        (&[(sum, r#"{"*" Term}"#), (product, r#"{"-" Factor}"#)], "x = x - x * x ;"),
        (&[(sign, ""), ("Ident | Number", r#"["-"] Ident | Number"#)], "x = - x * x ;"),
    ] {
        let changed = edits.iter().fold(ebnf.clone(), |text, (old, new)| text.replace(old, new));
        assert!(agree(&grammar(&ebnf), &sentence(statement)));
        assert!(!agree(&grammar(&changed), &sentence(statement)), "{statement}");
    }
}
