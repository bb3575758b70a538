module

public import Sos2proof.Laws
public import Sos2proof.Poly
public import Sos2proof.Proof
public import Sos2proof.Statement
public import Sos2proof.Soundness
public import Sos2proof.Functions
