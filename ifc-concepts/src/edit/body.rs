//! A product's body, and the contexts that bodies are in.

use express_runtime::Parameter::{Derived, Integer, Real, Unset};
use express_runtime::support::ToParameter;
use express_runtime::{Instance, Parameter, Result, UntypedKey, UntypedModel};

use super::editor::{Editor, NewId, edit, item, keys, refuse};
use crate::names::{ByName, Name, at, is_record_of, name};
use crate::placement::Frame;
use crate::structure::project;
use crate::units::Scale;

pub(super) const CONTEXT: &str = "IfcGeometricRepresentationContext";
pub(super) const SUBCONTEXT: &str = "IfcGeometricRepresentationSubContext";
pub(super) static CONTEXTS: &Name = name!(IfcProject.RepresentationContexts);
static SHAPE: &Name = name!(IfcProduct.Representation);

/// In metres. Points that are closer than this are the same.
const PRECISION: f64 = 1e-5;

/// Gives a product a body: an outline in its own XY plane, raised along its Z axis. All is in metres.
pub fn set_extrusion(
    model: &mut UntypedModel,
    product: UntypedKey,
    outline: &[[f64; 2]],
    height: f64,
    new_id: NewId,
) -> Result<()> {
    let instance = model.resolve(product)?;
    let (outline, scale) = (corners(outline).map_err(|fault| instance.fault(fault))?, Scale::at(instance, "Length")?);
    if !(height.is_finite() && height > 0.0) {
        return refuse(instance, &format!("the height of its body must be more than zero, not {height}"));
    }
    edit(model, new_id, |editor| {
        editor.ensure_placed(product)?;
        let add = |point: [f64; 2]| {
            editor.add_in_order("IfcCartesianPoint", [point.map(|it| scale.to_unit(it)).to_parameter()])
        };
        let mut points = outline.into_iter().map(add).collect::<Result<Vec<_>>>()?;
        points.push(points[0]);
        let curve = editor.add_in_order("IfcPolyline", [points.to_parameter()])?.to_parameter();
        let profile = editor.add_in_order("IfcArbitraryClosedProfileDef", [item("AREA"), Unset, curve])?.to_parameter();
        let up = editor.add_in_order("IfcDirection", [[0.0, 0.0, 1.0].to_parameter()])?.to_parameter();
        let values = [profile, editor.add_axes(Frame::WORLD)?, up, Real(scale.to_unit(height))];
        let items = [editor.add_in_order("IfcExtrudedAreaSolid", values)?].to_parameter();
        let values = [editor.body_context()?.to_parameter(), "Body".to_parameter(), "SweptSolid".to_parameter(), items];
        let body = editor.add_in_order("IfcShapeRepresentation", values)?;
        editor.replace_body(product, body)
    })
}

/// An outline without repeated points, which may be given open or closed.
fn corners(outline: &[[f64; 2]]) -> Result<Vec<[f64; 2]>, &'static str> {
    if outline.as_flattened().iter().any(|it| !it.is_finite()) {
        return Err("the outline of its body has a number that is not finite");
    }
    let is_near = |a: [f64; 2], b: [f64; 2]| (a[0] - b[0]).hypot(a[1] - b[1]) < PRECISION;
    let mut corners = outline.to_vec();
    corners.dedup_by(|a, b| is_near(*a, *b));
    while corners.len() > 1 && is_near(corners[0], corners[corners.len() - 1]) {
        corners.pop();
    }
    let [x, y] = corners.first().copied().unwrap_or_default();
    let area: f64 =
        corners.windows(2).map(|it| (it[0][0] - x) * (it[1][1] - y) - (it[1][0] - x) * (it[0][1] - y)).sum();
    if area.abs() > PRECISION * PRECISION { Ok(corners) } else { Err("the outline of its body encloses no area") }
}

/// Whether the value at a position is this text or item, in any letter case.
pub(super) fn says(record: Instance<'_>, position: usize, text: &str) -> bool {
    at(record, position).is_ok_and(|value| value.as_str().is_some_and(|it| it.eq_ignore_ascii_case(text)))
}

pub(super) fn subcontexts(context: Instance<'_>) -> Vec<Instance<'_>> {
    let parent = name!(IfcGeometricRepresentationSubContext.ParentContext);
    match parent.exists(context.model()) {
        true => context.users(parent).collect(),
        false => context.referrers().filter(|&it| is_record_of(it, SUBCONTEXT)).collect(),
    }
}

impl Editor<'_> {
    /// The project's subcontext for bodies, which is added if it has none.
    fn body_context(&mut self) -> Result<UntypedKey> {
        let project = project(self.model)?;
        let is_spatial =
            |&it: &Instance<'_>| is_record_of(it, CONTEXT) && at(it, 2).is_ok_and(|it| it.as_i64() == Some(3));
        let context = project.members(CONTEXTS).into_iter().filter(is_spatial).min_by_key(|&it| !says(it, 1, "Model"));
        let is_for_bodies = |&it: &Instance<'_>| says(it, 0, "Body") && says(it, 8, "MODEL_VIEW");
        if let Some(known) = context.and_then(|it| subcontexts(it).into_iter().find(is_for_bodies)) {
            return Ok(known.key());
        }
        let (project, context) = (project.key(), context.map(Instance::key));
        let context = match context {
            Some(context) => context,
            None => self.add_model_context().inspect(|&it| self.push(project, CONTEXTS.attribute, it))?,
        };
        self.add_body_context(context)
    }

    pub fn add_model_context(&mut self) -> Result<UntypedKey> {
        let [precision, axes] = match project(self.model).ok().and_then(shared_frame) {
            Some(frame) => frame,
            None => [Real(Scale::of_project(self.model, "Length")?.to_unit(PRECISION)), self.add_axes(Frame::WORLD)?],
        };
        self.add_in_order(CONTEXT, [Unset, "Model".to_parameter(), Integer(3), precision, axes, Unset])
    }

    pub fn add_body_context(&mut self, parent: UntypedKey) -> Result<UntypedKey> {
        let ([name, kind], parent) = (["Body", "Model"].map(|it| it.to_parameter()), parent.to_parameter());
        self.add_in_order(
            SUBCONTEXT,
            [name, kind, Derived, Derived, Derived, Derived, parent, Unset, item("MODEL_VIEW"), Unset],
        )
    }

    /// The other representations stay, but for the box around the old body.
    fn replace_body(&mut self, key: UntypedKey, body: UntypedKey) -> Result<()> {
        static LIST: &Name = name!(IfcProductRepresentation.Representations);

        let product = self.get(key)?;
        let shape = product.link(SHAPE)?;
        let all = shape.map_or(Ok(Vec::new()), |it| at(it, 2).map(crate::names::instances_in))?;
        let (old, others): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|&it| ["Body", "Body-FallBack", "Box"].iter().any(|name| says(it, 1, name)));
        let is_own = shape.is_some_and(|it| it.users(SHAPE).all(|user| user == product));
        let (old, mut others, is_declared) = (keys(old), keys(others), shape.is_some_and(|it| it.is_of(LIST)));
        let shape = shape.map(Instance::key);
        if !is_own {
            // A representation belongs to one shape alone, but its items may be shared.
            for other in &mut others {
                let original = self.get(*other)?;
                let values = original
                    .parameters()
                    .map(|(name, value)| Ok((name.unwrap_or_default().to_owned(), value?.to_parameter())));
                let (entity, values) = (original.entity_name().into_owned(), values.collect::<Result<Vec<_>>>()?);
                *other = self.add(&entity, values.iter().map(|(name, value)| (&**name, value.clone())))?;
            }
        }
        others.push(body);
        match shape.filter(|_| is_own && is_declared) {
            Some(shape) => self.set(shape, LIST.attribute, others),
            None => {
                let new = self.add_in_order("IfcProductDefinitionShape", [Unset, Unset, others.to_parameter()])?;
                self.set(key, SHAPE.attribute, new);
            }
        }
        self.release(old.into_iter().chain(shape));
        Ok(())
    }
}

/// The precision and the world coordinate system, on which all contexts of a project must agree.
pub(super) fn shared_frame(project: Instance<'_>) -> Option<[Parameter; 2]> {
    let context = project.members(CONTEXTS).into_iter().find(|&it| is_record_of(it, CONTEXT))?;
    Some([at(context, 3).ok()?.to_parameter(), at(context, 4).ok()?.to_parameter()])
}
