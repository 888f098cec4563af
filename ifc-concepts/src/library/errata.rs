//! Where the published libraries depart from the standard's own tables. None of it should cause a finding, or hide one.

use express_runtime::Schema;
use express_runtime::reflect::{self, EntityId};

use super::{Applicable, Holders, PropertyLibrary, SetTemplate};

const CENTRIFUGAL: &str =
    "CENTRIFUGALAIRFOIL CENTRIFUGALBACKWARDINCLINEDCURVED CENTRIFUGALFORWARDCURVED CENTRIFUGALRADIAL";

/// The sets whose predefined types are lost or misspelt, and cannot be told from their names.
const PREDEFINED_TYPES: [(&str, &str, &str); 9] = [
    ("IFC2X3", "Pset_CooledBeamPHistoryActive", "ACTIVE"),
    ("IFC2X3", "Pset_ElectricHeaterTypeElectricalCableHeater", "ELECTRICCABLEHEATER"),
    ("IFC2X3", "Pset_ElectricHeaterTypeElectricalMatHeater", "ELECTRICMATHEATER"),
    ("IFC2X3", "Pset_ElectricHeaterTypeElectricalPointHeater", "ELECTRICPOINTHEATER"),
    ("IFC2X3", "Pset_EnergyConversionDeviceSpaceHeaterPanel", "PANELRADIATOR"),
    ("IFC2X3", "Pset_EnergyConversionDeviceSpaceHeaterSectional", "SECTIONALRADIATOR"),
    ("IFC2X3", "Pset_FlowMovingDeviceFanCentrifugal", CENTRIFUGAL),
    ("IFC4", "Pset_FanCentrifugal", CENTRIFUGAL),
    ("IFC4", "Pset_SensorTypeLevelSensor", "LEVELSENSOR"),
];

/// The values that IFC4's tables have for a property, and that its library lacks or spells otherwise.
const IFC4_VALUES: [(&str, &str, &str); 13] = [
    (
        "Pset_ActuatorTypeCommon",
        "Application",
        "EntryExitDevice FireSmokeDamperActuator DamperActuator ValvePositioner LampActuator SunblindActuator",
    ),
    (
        "Pset_ControllerTypeProgrammable",
        "Application",
        "ModemController TelephoneDirectory FanCoilUnitController RoofTopUnitController UnitVentilatorController \
         SpaceConfortController PumpController BoilerController DischargeAirController OccupancyController \
         ConstantLightController SceneController PartitionWallController RealTimeKeeper RealTimeBasedScheduler \
         LightingPanelController SunblindController",
    ),
    ("Pset_DistributionPortTypeCable", "ConnectionType", "CRIMPCOAXIAL"),
    ("Pset_ElectricalDeviceCommon", "ConductorFunction", "L1 L2 L3"),
    (
        "Pset_EnvironmentalImpactIndicators",
        "LifeCyclePhase",
        "Acquisition Cradletosite Deconstruction Disposal Disposaltransport Growth Installation Maintenance Manufacture \
         Occupancy Operation Procurement Production Productiontransport Recovery Refurbishment Repair Replacement \
         Transport Usage Waste Wholelifecycle UserDefined NotDefined",
    ),
    ("Pset_FireSuppressionTerminalTypeSprinkler", "SprinklerType", "CUT-OFF"),
    (
        "Pset_ProtectiveDeviceTrippingUnitTimeAdjustment",
        "I2TApplicability",
        "L_FUNCTION S_FUNCTION G_FUNCTION OTHER NOTKNOWN UNSET",
    ),
    ("Pset_SanitaryTerminalTypeBath", "BathType", "DOMESTICCORNER JACUZZI WHIRLPOOL"),
    ("Pset_ShadingDeviceCommon", "ShadingDeviceType", "USERDEFINED NOTDEFINED"),
    ("Pset_SwitchingDeviceTypeSelectorSwitch", "SelectorType", "BUTTONS SLIDE"),
    ("Pset_SystemFurnitureElementTypeWorkSurface", "SupportType", "FREESTANDING SUPPORTED"),
    (
        "Pset_UnitaryControlElementTypeIndicatorPanel",
        "Application",
        "LiftPositionIndicator LiftHallLantern LiftArrivalGong LiftCarDirectionLantern LiftFireSystemsPort LiftVoiceAnnouncer",
    ),
    ("Pset_ValveTypeFaucet", "FaucetOperation", "QUATERTURN"),
];

pub(super) fn mend(library: &mut PropertyLibrary) {
    let (schema, name) = (&library.schema, library.schema.name().to_ascii_uppercase());
    let release = if name.starts_with("IFC2X") { "IFC2X3" } else { name.split('_').next().unwrap_or_default() };
    for applicable in library.sets.values_mut().flat_map(|set| &mut set.applicable) {
        // IFC4's names some items that its schema lacks, such as IfcTank/PREFORMED.
        let items = predefined_types(schema, applicable.entity);
        applicable.predefined_type.take_if(|it| *it == it.to_ascii_uppercase() && !items.contains(&it.as_str()));
    }
    if release == "IFC2X3" {
        library.sets.values_mut().for_each(|set| restore_ifc2x3(schema, set));
        // An agreement between implementers added it after the library was made.
        library.tolerated.push("Pset_ProvisionForVoid");
    }
    for (_, name, items) in PREDEFINED_TYPES.iter().filter(|row| row.0 == release) {
        let Some(set) = library.sets.get_mut(*name) else { continue };
        let each = |old: Applicable| {
            items.split(' ').map(move |it| Applicable { predefined_type: Some(it.to_owned()), ..old })
        };
        set.applicable = set.applicable.drain(..).flat_map(each).collect();
    }
    for (set, name, values) in IFC4_VALUES.iter().filter(|_| release == "IFC4") {
        let properties = library.sets.get_mut(*set).into_iter().flat_map(|it| &mut it.properties);
        properties.filter(|it| it.name == *name).for_each(|it| it.further_items = values);
    }
}

/// The library that is published for IFC2X3 is a conversion. It has made up whether a set is for types, which that
/// release does not say, and has lost the predefined types. Most are in the names: `Pset_PipeSegmentTypeGutter`.
fn restore_ifc2x3(schema: &Schema, set: &mut SetTemplate) {
    set.holders = Holders::Any;
    for applicable in set.applicable.iter_mut().filter(|it| it.predefined_type.is_none()) {
        let entity = reflect::entity_name(schema, applicable.entity).trim_start_matches("Ifc");
        let ending = set.name.strip_prefix("Pset_").and_then(|it| it.strip_prefix(entity)).unwrap_or_default();
        let item = predefined_types(schema, applicable.entity).into_iter().find(|it| it.eq_ignore_ascii_case(ending));
        applicable.predefined_type = item.map(str::to_owned);
    }
}

fn predefined_types(schema: &Schema, entity: EntityId) -> Vec<&str> {
    reflect::attribute(schema, entity, "PredefinedType").map(|it| reflect::items(schema, it)).unwrap_or_default()
}
