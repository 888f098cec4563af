//! The published files: what each is, where it can be had, and its hash.

pub(crate) struct Entry {
    pub name: &'static str,
    pub title: &'static str,
    /// Users' caches hold these names, so they never change.
    pub file_name: &'static str,
    pub content: Content,
    /// Of the file without its carriage returns: hosts have served both kinds of line end.
    #[cfg_attr(not(feature = "fetch"), expect(dead_code))]
    pub sha256: &'static str,
    /// The addresses to try, in order.
    #[cfg_attr(not(feature = "fetch"), expect(dead_code))]
    pub sources: &'static [&'static str],
}

pub(crate) enum Content {
    /// The only schema of this name.
    Schema(&'static str),
    /// One of several schemas of one name. Their texts carry no identifier, so the count of entities tells them apart.
    Edition { schema: &'static str, entities: usize },
    /// A property library or a model view.
    Other,
}

const AP203E2: &str = "AP203_CONFIGURATION_CONTROLLED_3D_DESIGN_OF_MECHANICAL_PARTS_AND_ASSEMBLIES_MIM_LF";
const AP214: &str = "AUTOMOTIVE_DESIGN";
const AP242: &str = "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF";

pub(crate) const ENTRIES: &[Entry] = &[
    Entry {
        name: "ifc2x3",
        title: "IFC2x3 TC1",
        file_name: "IFC2X3.exp",
        content: Content::Schema("IFC2X3"),
        sha256: "bf89eda341bccec041df37dffb79f0b8d4e3d5411d07541560d05bf69d53fc3a",
        sources: &[
            "https://standards.buildingsmart.org/IFC/RELEASE/IFC2x3/TC1/EXPRESS/IFC2X3_TC1.exp",
            "https://raw.githubusercontent.com/buildingSMART/IFC4.x-development/ef03d8195ecc311b346d0e31691db3c2318d59c8/reference_schemas/IFC2X3_TC1.exp",
        ],
    },
    Entry {
        name: "ifc4",
        title: "IFC4 ADD2 TC1",
        file_name: "IFC4.exp",
        content: Content::Schema("IFC4"),
        sha256: "a3e46d39a85c2b683e7167572165d74b4ff6f8ef7e7c1e7f314a4980a63c9edb",
        sources: &[
            "https://standards.buildingsmart.org/IFC/RELEASE/IFC4/ADD2_TC1/EXPRESS/IFC4.exp",
            "https://raw.githubusercontent.com/buildingSMART/IFC4.x-development/ef03d8195ecc311b346d0e31691db3c2318d59c8/reference_schemas/IFC4_ADD2_TC1.exp",
        ],
    },
    Entry {
        name: "ifc4x1",
        title: "IFC4.1",
        file_name: "IFC4X1.exp",
        content: Content::Schema("IFC4X1"),
        sha256: "c925161d130bf6d41c81bdab4fca25c959be91593b8a35c6d75d665df79b61d1",
        sources: &[
            "https://raw.githubusercontent.com/buildingSMART/IFC4.x-development/ef03d8195ecc311b346d0e31691db3c2318d59c8/reference_schemas/IFC4x1.exp",
        ],
    },
    Entry {
        name: "ifc4x2",
        title: "IFC4.2",
        file_name: "IFC4X2.exp",
        content: Content::Schema("IFC4X2"),
        sha256: "b3d4ae9aab3123b25d0344bef05222e7545a1f2f2debcb274283e7571c7ea6e6",
        sources: &[
            "https://raw.githubusercontent.com/buildingSMART/IFC4.x-development/ef03d8195ecc311b346d0e31691db3c2318d59c8/reference_schemas/IFC4x2.exp",
        ],
    },
    Entry {
        name: "ifc4x3-tc1",
        title: "IFC4.3 TC1",
        file_name: "IFC4X3_TC1.exp",
        content: Content::Schema("IFC4X3_TC1"),
        sha256: "722b706b57949ba78c6bbf8252d0f5c6e48d1bc91774732a8576b611a80c9248",
        sources: &[
            "https://raw.githubusercontent.com/I-Sokolov/RDFSmokeTests/6137c9a5431b05237dfd3f9381df743f1c9f6534/TestData/schemas/IFC4X3_TC1.exp",
        ],
    },
    Entry {
        name: "ifc4x3-add1",
        title: "IFC4.3 ADD1",
        file_name: "IFC4X3_ADD1.exp",
        content: Content::Schema("IFC4X3_ADD1"),
        sha256: "75d9261a8d4636618fedb5a90d4e63bb27bdf4407641e16b9bd703e26301b7de",
        sources: &[
            "https://raw.githubusercontent.com/I-Sokolov/RDFSmokeTests/6137c9a5431b05237dfd3f9381df743f1c9f6534/TestData/schemas/IFC4X3_ADD1.exp",
        ],
    },
    Entry {
        name: "ifc4x3",
        title: "IFC4.3 ADD2",
        file_name: "IFC4X3_ADD2.exp",
        content: Content::Schema("IFC4X3_ADD2"),
        sha256: "f67c8762b13a099c28082061e6f16b9ef1284ceec34069792afc702725675860",
        sources: &[
            "https://standards.buildingsmart.org/IFC/RELEASE/IFC4_3/HTML/IFC4X3_ADD2.exp",
            "https://raw.githubusercontent.com/xBimTeam/XbimEssentials/e3c877712aeff39813219b9dd13383c266d07055/Schemas/IFC4X3_ADD2.exp",
        ],
    },
    Entry {
        name: "ap203e1",
        title: "AP203 edition 1",
        file_name: "ap203e1.exp",
        content: Content::Schema("CONFIG_CONTROL_DESIGN"),
        sha256: "020b4d25dbd0b6ee7d15099b978e3448f6699a72cb862d381e416e32187562f1",
        sources: &[
            "https://raw.githubusercontent.com/stepcode/stepcode/c0d3fac5f73b4ee8cea9c893c26a1f4d1d932aab/data/ap203/ap203.exp",
        ],
    },
    Entry {
        name: "ap203e2",
        title: "AP203 edition 2",
        file_name: "ap203e2.exp",
        content: Content::Schema(AP203E2),
        sha256: "944908e660b74f7ca3b44c21e1321b5d53f6ea2a8a14116a28f936adbaa34cf6",
        sources: &[
            "https://raw.githubusercontent.com/stepcode/stepcode/c0d3fac5f73b4ee8cea9c893c26a1f4d1d932aab/data/ap203e2/ap203e2_mim_lf.exp",
        ],
    },
    Entry {
        name: "ap209",
        title: "AP209 edition 2",
        file_name: "ap209.exp",
        content: Content::Schema("AP209_MULTIDISCIPLINARY_ANALYSIS_AND_DESIGN_MIM_LF"),
        sha256: "ce339ec544dc7b2afe2a5c761a3c853476fe4e0684138a5ec956fa2594cbc33b",
        sources: &[
            "https://raw.githubusercontent.com/stepcode/stepcode/c0d3fac5f73b4ee8cea9c893c26a1f4d1d932aab/data/ap209/ap209_N8334_mim_lf.exp",
        ],
    },
    Entry {
        name: "ap214e1",
        title: "AP214 edition 1",
        file_name: "ap214e1.exp",
        content: Content::Edition { schema: AP214, entities: 891 },
        sha256: "64137d9cf1302926689c32dac8f370a3969b4282116246e7d3123b5f18da9a6e",
        sources: &[
            "https://raw.githubusercontent.com/ricosjp/ruststep/6b582293dc70dc97bd95397d0ed7ad8e646dce94/schemas/APs/10303-214-aim-long.exp",
        ],
    },
    Entry {
        name: "ap214e2",
        title: "AP214 edition 2",
        file_name: "ap214e2.exp",
        content: Content::Edition { schema: AP214, entities: 890 },
        sha256: "df57f986d2fee816a4329e41f3156d00c68b164230d4ff982eec1b1c3f6f38b6",
        sources: &[
            "https://raw.githubusercontent.com/ricosjp/ruststep/6b582293dc70dc97bd95397d0ed7ad8e646dce94/schemas/APs/10303-214e2-aim-long.exp",
        ],
    },
    Entry {
        name: "ap214e3",
        title: "AP214 edition 3",
        file_name: "ap214e3.exp",
        content: Content::Edition { schema: AP214, entities: 915 },
        sha256: "9516315f0a8cbb9a4f6598d92fce36bee5189a28d1acea1d87e2c411266211b7",
        sources: &[
            "https://raw.githubusercontent.com/stepcode/stepcode/c0d3fac5f73b4ee8cea9c893c26a1f4d1d932aab/data/ap214e3/AP214E3_2010.exp",
        ],
    },
    Entry {
        name: "ap239",
        title: "AP239 edition 1, ARM",
        file_name: "ap239.exp",
        content: Content::Schema("AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF"),
        sha256: "969ff32412be6bf4fe9c15cc86750c51a53a6579f8b20b75d82c2f73b41a0b00",
        sources: &[
            "https://raw.githubusercontent.com/stepcode/stepcode/c0d3fac5f73b4ee8cea9c893c26a1f4d1d932aab/data/ap239/ap239_arm_lf.exp",
        ],
    },
    Entry {
        name: "ap242e1",
        title: "AP242 edition 1",
        file_name: "ap242e1.exp",
        content: Content::Edition { schema: AP242, entities: 1726 },
        sha256: "cbfcb485ddfef7a5583cb1a3d088a27b8a828ac475ef9d17e26972db405abf4f",
        sources: &[
            "https://raw.githubusercontent.com/stepcode/stepcode/c0d3fac5f73b4ee8cea9c893c26a1f4d1d932aab/data/ap242/242_n8324_mim_lf.exp",
        ],
    },
    Entry {
        name: "ap242e2",
        title: "AP242 edition 2",
        file_name: "ap242e2.exp",
        content: Content::Edition { schema: AP242, entities: 2122 },
        sha256: "b83d2ace667ea015173a832a547ab6fa7a37466328c9de07923cf5021352a1ca",
        sources: &[
            "https://raw.githubusercontent.com/elgar328/step-io-blueprint/1cee88978c98b1169613280b8980a0e13beac1f9/schemas/ap242e2.exp",
        ],
    },
    Entry {
        name: "ap242e3",
        title: "AP242 edition 3",
        file_name: "ap242e3.exp",
        content: Content::Edition { schema: AP242, entities: 2140 },
        sha256: "5ced3d18215bb9a99c3bfd29c67866814116d0bf452a1748315faa368986293e",
        sources: &[
            "https://raw.githubusercontent.com/I-Sokolov/RDFSmokeTests/6137c9a5431b05237dfd3f9381df743f1c9f6534/TestData/schemas/ap242ed3_mim_lf_v1.152.exp",
        ],
    },
    Entry {
        name: "ap242e4",
        title: "AP242 edition 4",
        file_name: "ap242e4.exp",
        content: Content::Edition { schema: AP242, entities: 2407 },
        sha256: "e7e93cf97880fd87d634e4b9ee58400da0a1be6c06a1de76ec13807ecdc15ccb",
        sources: &[
            "https://raw.githubusercontent.com/I-Sokolov/RDFSmokeTests/6137c9a5431b05237dfd3f9381df743f1c9f6534/TestData/schemas/ap242ed4_mim_lf.exp",
        ],
    },
    Entry {
        name: "pdm",
        title: "PDM Schema 1.2",
        file_name: "pdm.exp",
        content: Content::Schema("PDM_SCHEMA"),
        sha256: "c7c64e933d7e754110c533cb7572d30f1bd1e852357f84412eeb0ca913aa5423",
        sources: &[
            "https://raw.githubusercontent.com/stepcode/stepcode/c0d3fac5f73b4ee8cea9c893c26a1f4d1d932aab/data/pdm/pdm_schema_12.exp",
        ],
    },
    Entry {
        name: "ifc2x3-psets",
        title: "Property sets of IFC2x3",
        file_name: "Pset_IFC2X3.ifc",
        content: Content::Other,
        sha256: "61a8732fbc35c5e911d7750e2be0e93ce7724e7eee751e9a6bfd71ebce7ef407",
        sources: &[
            "https://raw.githubusercontent.com/IfcOpenShell/IfcOpenShell/75483edb22a67c36fbfce9c0fde75688f228350a/src/ifcopenshell-python/ifcopenshell/util/schema/Pset_IFC2X3.ifc",
        ],
    },
    Entry {
        name: "ifc4-psets",
        title: "Property sets of IFC4",
        file_name: "Pset_IFC4.ifc",
        content: Content::Other,
        sha256: "d6218e51ed57bfa1323c551c64206a0e9417adaf2272410030a3f44ccc0a34e5",
        sources: &[
            "https://raw.githubusercontent.com/IfcOpenShell/IfcOpenShell/9060b6ee40f8cd7a87b58a3747e40b8b282ce800/src/ifcopenshell-python/ifcopenshell/util/schema/Pset_IFC4_ADD2.ifc",
        ],
    },
    Entry {
        name: "ifc4x3-psets",
        title: "Property sets of IFC4.3",
        file_name: "Pset_IFC4X3.ifc",
        content: Content::Other,
        sha256: "41c5b181eabd56da0c298c9adebc9c6f3aeebabb41f1c916848681f798aa8455",
        sources: &[
            "https://raw.githubusercontent.com/IfcOpenShell/IfcOpenShell/75483edb22a67c36fbfce9c0fde75688f228350a/src/ifcopenshell-python/ifcopenshell/util/schema/Pset_IFC4X3.ifc",
        ],
    },
    Entry {
        name: "ifc4-general-usage",
        title: "The model view IFC4 General Usage",
        file_name: "IFC4_GeneralUsage.mvdxml",
        content: Content::Other,
        sha256: "b26fab9901006d798d8bc2a4993feb0ad3e626051292e15bb3bb16a46c735472",
        sources: &[
            "https://raw.githubusercontent.com/buildingSMART/IFC4.x-development/5652a25dac27242af8c60f1a33206d1697948ffa/mvdXML/IFC4_ADD2.mvdxml",
        ],
    },
    Entry {
        name: "ifc4-reference-view",
        title: "The model view IFC4 Reference View 1.2",
        file_name: "IFC4_ReferenceView.mvdxml",
        content: Content::Other,
        sha256: "62f729b3957595bce45e6747ab70ab7858d8a702735571c28a4f3227761d5efe",
        sources: &[
            "https://raw.githubusercontent.com/buildingSMART/IFC4.x-development/5652a25dac27242af8c60f1a33206d1697948ffa/mvdXML/ReferenceView_V1-2.mvdxml",
        ],
    },
];
