"""Prints the seconds that Open CASCADE takes to read a STEP file with its tree and colours: `parts_peer.py FILE`"""

import sys
import time

from OCP.IFSelect import IFSelect_RetDone
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDocStd import TDocStd_Document

document, reader = TDocStd_Document(TCollection_ExtendedString("XmlXCAF")), STEPCAFControl_Reader()
start = time.perf_counter()
if reader.ReadFile(sys.argv[1]) != IFSelect_RetDone or not reader.Transfer(document):
    sys.exit("the file was not read")
print(time.perf_counter() - start)
