//! The constraints that declarations put on values.

use language_tests::structure::Schema;

use crate::support::assert_findings;

#[test]
fn counts_presence_and_simple_types() {
    assert_findings::<Schema>(
        "#1=SIMPLE(1,1.,1,.T.,.U.,'a',.RED.);
         #2=SIMPLE(1,1.,1.5,.F.,.T.,$,$);
         #3=SIMPLE(1,1.,1,.T.,.U.,$); => attribute
         #4=SIMPLE(1,1.,1,.T.,.U.,$,$,$); => attribute
         #5=SIMPLE($,*,1,.T.,.U.,*,$); => attribute i, attribute r, attribute s
         #6=SIMPLE(1.,'1','1',.T.,.U.,$,$); => attribute i, attribute r, attribute n
         #7=SIMPLE(1,1.,1,.U.,.RED.,1,.BLUE.); => attribute b, attribute l, attribute s, attribute h
         #8=SIMPLE((1),1.,#1,.T.,.U.,LABEL('a'),.T.); => attribute i, attribute n, attribute s, attribute h
         #9=SIMPLE(1,1,1,.T.,.U.,$,$); => attribute? r",
    );
}

#[test]
fn widths_count_decoded_characters_and_bits() {
    let (plain, encoded) = ("x".repeat(255), "00E9".repeat(255));
    assert_findings::<Schema>(&format!(
        r#"#1=WIDTHS('{plain}','ab',"0F","0FF");
           #2=WIDTHS('\X2\{encoded}\X0\','''\\',"1F",$);
           #3=WIDTHS('{plain}x','a',"3FF","1FF"); => attribute name, attribute code, attribute bits, attribute byte
           #4=WIDTHS('\X2\{encoded}\X0\x','abc',$,$); => attribute name, attribute code"#
    ));
}

#[test]
fn bounds() {
    assert_findings::<Schema>(
        "#1=BOUNDED((1,2),(1,2,3),(1,$,$),((1,2)));
         #2=BOUNDED((),(1,2),(1,2,3,4),$); => attribute few, attribute cells, attribute gaps
         #3=BOUNDED((1,2,3),(1,$,3),(1,$,1),$); => attribute few, attribute cells, attribute gaps
         #4=BOUNDED(1,$,$,((1,2),(1,2,3))); => attribute few, attribute pairs
         #5=SIZED(1,((0,1)),'ab');
         #6=SIZED(2,((0,1,2)),'ab'); => attribute grid
         #7=SIZED(1,((0,1,2)),'abc'); => attribute grid, attribute name
         #8=SIZED(1,((1,0)),''); => where sized.starts_at_zero",
    );
}

#[test]
fn repeated_members() {
    assert_findings::<Schema>(
        r"#1=BOLT();
          #2=BOLT();
          #3=DISTINCT((#1,#2),(1.,2.),('a','A'),((1,2),(1)),(#1,DIGIT(1),LABEL('1')),(#1,#1));
          #4=DISTINCT((#1,#2,#1),(0.,-0.),$,$,$,$); => attribute parts, attribute reals
          #5=DISTINCT($,$,('a','\X\61'),((1,2),(2,1)),$,$); => attribute words, attribute sets
          #6=DISTINCT($,$,$,((1,1)),(DIGIT(1),#1,DIGIT(1)),$); => attribute sets, attribute choices",
    );
}

#[test]
fn selects_and_the_rules_of_types_at_any_depth() {
    assert_findings::<Schema>(
        "#1=BOLT();
         #2=CHOOSER(#1);
         #3=CHOOSER(PAIR((1,2)));
         #4=CHOOSER(TINT(.GREEN.));
         #5=CHOOSER(3); => attribute chosen
         #6=CHOOSER(POSITIVE(3)); => attribute chosen
         #7=CHOOSER(DIGIT('3')); => attribute chosen
         #8=CHOOSER(#2); => reference chosen
         #9=CHOOSER(DIGIT(0)); => where chosen positive.above_zero
         #10=CHOOSER(DIGIT(10)); => where chosen digit.below_ten
         #11=CHOOSER(DIGIT(7)); => where chosen inner.not_seven
         #12=CHOOSER(TINT(.RED.)); => where chosen tint.not_red
         #13=DEEP(((#1),(DIGIT(1),PAIR((1,0))))); => where chosen positive.above_zero, where chosen pair.rises",
    );
}

#[test]
fn entities_and_references() {
    assert_findings::<Schema>(
        "#1=NUT();
         #2=PART(); => entity
         #3=WIDGET(); => entity
         #4=USER(#1,(#1,#1));
         #5=USER(#99,(#1,#98)); => reference used, reference others
         #6=USER(#4,(#3)); => reference used, reference others
         #7=USER('#1',($)); => attribute used, attribute others
         #8=BOLT();
         #9=USER(#8,(#8)); => where others sound_part.no_bolt
         #10=FITTER(#1,#8);
         #11=FITTER(#8,#1); => where strict sound_part.no_bolt",
    );
}

#[test]
fn inverse_cardinalities() {
    assert_findings::<Schema>(
        "#1=SOCKET();
         #2=SOCKET(); => inverse feed
         #3=SOCKET(); => inverse feed, inverse loads
         #4=SOCKET(); => inverse plugs
         #5=CABLE(#1,(#1,#1,#3));
         #6=CABLE(#3,(#3));
         #7=CABLE(#3,(#4,#4,#4));
         #8=CABLE(#4,());",
    );
}

#[test]
fn derived_values_are_of_their_types() {
    assert_findings::<Schema>(
        "#1=DERIVES_NUMBER(4);
         #2=DERIVES_NUMBER($);
         #3=DERIVES_NUMBER(5); => where twice digit.below_ten
         #4=DERIVES_NUMBER(0); => where twice positive.above_zero
         #5=DERIVES_NUMBER('a'); => attribute n
         #6=DERIVES_SIZE((1));
         #7=DERIVES_SIZE(()); => where size positive.above_zero
         #8=DERIVES_TEXT('a');
         #9=DERIVES_TEXT('ab'); => attribute code
         #10=DERIVES_LIST((1,2,7));
         #11=DERIVES_LIST((7)); => attribute small
         #12=DERIVES_LIST((1,1)); => attribute small
         #13=DERIVES_LIST((1,-1)); => where small positive.above_zero
         #14=BOLT();
         #15=NUT();
         #16=DERIVES_PART(.T.,#14,#15);
         #17=DERIVES_PART(.F.,#14,#15); => attribute chosen",
    );
}
