//! The product tree.

use std::fmt;
use std::sync::{Arc, OnceLock};

use express_runtime::{Error, Instance, Result, Text, UntypedModel, reflect};
use rustc_hash::FxHashSet;

use crate::bodies::{self, Body};
use crate::graph::{Graph, Node};
use crate::links::Link;
use crate::names::*;
use crate::records::Record;
use crate::styles::{Colour, Viewpoint};
use crate::transform::Transform;

/// The products of a model, and how they are assembled.
pub struct Assembly<'m> {
    model: &'m UntypedModel,
    graph: Graph<'m>,
    /// Each node's, since a part may occur very often.
    colours: Vec<OnceLock<Vec<Colour>>>,
}

impl<'m> Assembly<'m> {
    /// Reads the tree from the usages and the mapped items, in time that grows with the file and not with the number of
    /// occurrences. It is an error if a product is inside itself, or if a record of the tree cannot be read.
    pub fn of(model: &'m UntypedModel) -> Result<Self> {
        let graph = Graph::new(model)?;
        Ok(Self { model, colours: vec![OnceLock::new(); graph.nodes.len()], graph })
    }

    /// Every product, once.
    pub fn products(&self) -> impl Iterator<Item = Product<'_>> {
        (0..self.graph.by_definition.len()).map(|node| Product { assembly: self, node })
    }

    /// The product of a `product_definition`.
    pub fn product(&self, definition: Instance<'m>) -> Option<Product<'_>> {
        self.graph.by_definition.get(&definition).map(|&node| Product { assembly: self, node })
    }

    /// The products that are part of no other.
    pub fn roots(&self) -> impl Iterator<Item = Occurrence<'_>> {
        self.graph.roots.iter().map(|&node| Product { assembly: self, node }.as_root())
    }

    /// Every occurrence of every product, each assembly before its parts. They are worked out as they are asked for.
    pub fn occurrences(&self) -> Occurrences<'_> {
        let roots: Vec<_> = self.roots().collect();
        Occurrences { roots: roots.into_iter(), open: Vec::new(), enters_parts: true }
    }
}

/// A product in one version and view: a `product_definition`, or a reference to one in another file.
#[derive(Clone, Copy)]
pub struct Product<'a> {
    assembly: &'a Assembly<'a>,
    node: usize,
}

impl<'a> Product<'a> {
    fn node(self) -> &'a Node<'a> {
        &self.assembly.graph.nodes[self.node]
    }

    /// The `product_definition`, or the reference.
    pub fn definition(self) -> Instance<'a> {
        self.node().definition.expect("only a node with a definition is handed out")
    }

    /// The product's identifier, which is usually its part number.
    pub fn id(self) -> Result<Text<'a>> {
        self.text(&PRODUCT_ID)
    }

    /// The product's name. A product in another file has only its identifier.
    pub fn name(self) -> Result<Text<'a>> {
        self.text(&PRODUCT_NAME)
    }

    fn text(self, name: &Name) -> Result<Text<'a>> {
        match self.definition() {
            it if it.is_of(&EXTERNAL_PRODUCT_ID) => it.read(&EXTERNAL_PRODUCT_ID),
            it => Ok(it.follow(&DEFINITION)?.follow(&OF_PRODUCT)?.read::<Option<Text>>(name)?.unwrap_or_default()),
        }
    }

    /// Whether it is an assembly.
    pub fn has_parts(self) -> bool {
        !self.node().links.is_empty()
    }

    /// Whether it has bodies of its own, beside those of its parts.
    pub fn has_shape(self) -> bool {
        !self.node().bodies.is_empty()
    }

    /// The representations of its shape: those that it names, and then those that relationships add to them.
    pub fn representations(self) -> &'a [Instance<'a>] {
        &self.node().representations
    }

    /// Its own bodies and their faces, in the colours that it has wherever it occurs.
    pub fn bodies(self) -> Result<Vec<Body<'a>>> {
        self.as_root().bodies()
    }

    /// The colours of its own bodies and their faces, each once.
    pub fn colours(self) -> Result<&'a [Colour]> {
        let known = &self.assembly.colours[self.node];
        if let Some(colours) = known.get() {
            return Ok(colours);
        }
        let (bodies, mut seen) = (self.bodies()?, FxHashSet::default());
        let all =
            bodies.iter().flat_map(|body| body.colour.into_iter().chain(body.faces.iter().filter_map(|it| it.colour)));
        let distinct = all.filter(|it| seen.insert((it.rgb.map(f64::to_bits), it.transparency.to_bits())));
        Ok(known.get_or_init(|| distinct.collect()))
    }

    /// A model with this product, its parts, and all that describes them: shapes, styles, layers, properties,
    /// approvals and raw materials. Its instances keep their names, and it has the header of its source.
    pub fn extract(self) -> Result<UntypedModel> {
        crate::extract::extract(self.assembly.model, &self.assembly.graph, self.node)
    }

    fn as_root(self) -> Occurrence<'a> {
        let (place, total_quantity) = (Place::At(Transform::IDENTITY), 1.0);
        Occurrence { product: self, depth: 0, quantity: 1.0, total_quantity, place, way: None }
    }
}

/// A product at one place in the tree.
#[derive(Clone)]
pub struct Occurrence<'a> {
    /// While the walk passes a representation that is no product's, this is that node.
    product: Product<'a>,
    depth: usize,
    quantity: f64,
    total_quantity: f64,
    place: Place<'a>,
    way: Option<Arc<Way<'a>>>,
}

#[derive(Clone, Copy)]
enum Place<'a> {
    At(Transform),
    Unstated,
    /// The link that cannot be placed, and why.
    Faulty(Instance<'a>, &'a Error),
}

/// The last link on the way from a root.
struct Way<'a> {
    link: &'a Link<'a>,
    whole: &'a Node<'a>,
    before: Option<Arc<Way<'a>>>,
}

/// Without recursion, since a tree may be deeper than the stack.
impl Drop for Way<'_> {
    fn drop(&mut self) {
        let mut next = self.before.take();
        while let Some(mut way) = next.and_then(Arc::into_inner) {
            next = way.before.take();
        }
    }
}

impl<'a> Occurrence<'a> {
    /// What occurs here.
    pub fn product(&self) -> Product<'a> {
        self.product
    }

    /// The number of assemblies around it: 0 for a root.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The usage that puts it into its assembly, or else the mapped item or the relationship. A root has none.
    pub fn usage(&self) -> Option<Instance<'a>> {
        self.way.as_ref().map(|way| way.link.source)
    }

    /// How many pieces it stands for in one of its assembly. An amount, such as two metres of cable, is one piece.
    pub fn quantity(&self) -> f64 {
        self.quantity
    }

    /// How many pieces it stands for in the root: the product of the quantities on the way from there.
    pub fn total_quantity(&self) -> f64 {
        self.total_quantity
    }

    /// Where it is in its root, as four rows of four that take a point in metres to a point in metres.
    /// It is `None` if the file does not place it, or an assembly around it.
    pub fn placement(&self) -> Result<Option<[[f64; 4]; 4]>> {
        match self.place {
            Place::At(transform) if transform.is_finite() => Ok(Some(transform.rows())),
            Place::At(_) => Err(self.product.definition().fault("the numbers of its placement are too large")),
            Place::Unstated => Ok(None),
            Place::Faulty(link, cause) => {
                Err(reflect::error(link, cause.kind(), &format!("it cannot be placed: {cause}")))
            }
        }
    }

    /// Its direct parts.
    pub fn parts(&self) -> Occurrences<'a> {
        Occurrences { roots: Vec::new().into_iter(), open: vec![(self.clone(), 0)], enters_parts: false }
    }

    /// The product's own bodies and their faces, in the colours that they have here. An assembly may give one
    /// occurrence of a part other colours than the rest.
    pub fn bodies(&self) -> Result<Vec<Body<'a>>> {
        let (graph, node) = (&self.product.assembly.graph, self.product.node());
        let ways = || std::iter::successors(self.way.as_deref(), |way| way.before.as_deref());
        let around = || ways().flat_map(|way| way.link.marks.iter().chain(&way.whole.representations)).copied();
        let here = around().chain(node.representations.iter().copied()).collect();
        let viewpoint = Viewpoint { places: Some(&graph.places), here };
        bodies::of(graph, node, &viewpoint, viewpoint.first_colour(around())?)
    }

    fn enter(&self, link: &'a Link<'a>) -> Self {
        let place = match (self.place, &link.placement) {
            (Place::At(whole), Some(Ok(part))) => Place::At(whole.after(part)),
            (Place::At(_), Some(Err(cause))) => Place::Faulty(link.source, cause),
            (Place::At(_), None) => Place::Unstated,
            (unknown, _) => unknown,
        };
        let whole = self.product.node();
        Self {
            product: Product { node: link.part, ..self.product },
            depth: self.depth + usize::from(whole.definition.is_some()),
            quantity: link.quantity,
            total_quantity: self.total_quantity * link.quantity,
            place,
            way: Some(Arc::new(Way { link, whole, before: self.way.clone() })),
        }
    }
}

/// A walk through [`Occurrence`]s, which keeps only the way to the present one.
#[derive(Clone, Debug)]
pub struct Occurrences<'a> {
    roots: std::vec::IntoIter<Occurrence<'a>>,
    /// Each with the position of its next link.
    open: Vec<(Occurrence<'a>, usize)>,
    enters_parts: bool,
}

impl<'a> Iterator for Occurrences<'a> {
    type Item = Occurrence<'a>;

    fn next(&mut self) -> Option<Occurrence<'a>> {
        while let Some((whole, next)) = self.open.last_mut() {
            let Some(link) = whole.product.node().links.get(*next) else {
                self.open.pop();
                continue;
            };
            *next += 1;
            let part = whole.enter(link);
            let is_product = part.product.node().definition.is_some();
            if self.enters_parts || !is_product {
                self.open.push((part.clone(), 0));
            }
            if is_product {
                return Some(part);
            }
        }
        self.roots.next().inspect(|root| self.open.push((root.clone(), 0)))
    }
}

impl fmt::Debug for Assembly<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Assembly").field("products", &self.graph.by_definition.len()).finish()
    }
}

impl fmt::Debug for Product<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Product").field(&self.node().definition).finish()
    }
}

impl fmt::Debug for Occurrence<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Occurrence").field("product", &self.product).field("usage", &self.usage()).finish()
    }
}
