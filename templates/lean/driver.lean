import Lean.Elab.Frontend

/-!
Checks many files in one start of Lean, each in a fresh copy of the environment that it imports.
The arguments come in pairs: a file that holds an opening shared with others (or is empty), and the file.

Loops are written as recursion: the WebAssembly build lacks the code behind the library's folds.
-/

open Lean Elab

def say (fields : List String) : IO Unit := do
  let out ← IO.getStdout
  out.putStrLn ("@sos2proof " ++ (Json.arr (quote fields).toArray).compress)
  out.flush
where quote : List String → List Json
  | [] => []
  | field :: rest => Json.str field :: quote rest

def spell : Name → String
  | .anonymous => ""
  | .str .anonymous part => part
  | .str parent part => spell parent ++ "." ++ part
  | .num parent part => spell parent ++ "." ++ toString part

def sayMessages : List Message → IO Unit
  | [] => pure ()
  | m :: rest => do
    let severity := match m.severity with | .error => "error" | .warning => "warning" | _ => "info"
    say [severity, toString m.pos.line, ← m.data.toString]
    sayMessages rest

def anyError : List Message → Bool
  | [] => false
  | m :: rest => m.severity matches .error | .warning || anyError rest

/-- Inside a `module`, imported theorems look like axioms, so only these imported names are known to be. -/
def builtinAxioms := [`sorryAx, `Lean.ofReduceBool, `Lean.ofReduceNat, `Lean.trustCompiler]

def join : List Name → List Name → List Name
  | [], names => names
  | name :: rest, names => join rest (name :: names)

def uses (info : ConstantInfo) : List Name :=
  join info.type.getUsedConstants.toList <| match info.value? true with
    | some value => value.getUsedConstants.toList
    | none => []

/-- Reports the imported axioms that `user` rests on through these names. -/
partial def sayAxioms (env : Environment) (user : Name) (seen : NameSet) : List Name → IO NameSet
  | [] => pure seen
  | name :: rest => do
    if seen.contains name || (env.getModuleIdxFor? name).isNone then return ← sayAxioms env user seen rest
    let info := if env.header.isModule then none else env.find? name
    if builtinAxioms.contains name || info matches some (.axiomInfo _) then say ["axiom", spell user, spell name]
    let further := match info with | some info => uses info | none => []
    sayAxioms env user (seen.insert name) (join further rest)

def audit (env : Environment) (seen : NameSet) : List ConstantInfo → IO Unit
  | [] => pure ()
  | info :: rest => do
    if info matches .axiomInfo _ then say ["axiom", spell info.name, spell info.name]
    audit env (← sayAxioms env info.name seen (uses info)) rest

def options : Options := Options.empty.setBool `Elab.async false

def context (text : String) : Parser.InputContext := Parser.InputContext.mk text "input.lean"

structure Cache where
  imported : List (String × Environment) := []
  opened : List (String × Option Command.State) := []

def lookUp {β : Type} (key : String) : List (String × β) → Option β
  | [] => none
  | (k, value) :: rest => if k == key then some value else lookUp key rest

def describe : List Import → String
  | [] => ""
  | i :: rest => s!"{spell i.module} {i.importAll} {i.isExported} {i.isMeta};" ++ describe rest

/-- The state after the whole text, and all its messages. -/
unsafe def elaborate (cache : IO.Ref Cache) (text : String) : IO (Command.State × List Message) := do
  let (header, position, log) ← Parser.parseHeader (context text)
  let key := toString (HeaderSyntax.isModule header) ++ describe (HeaderSyntax.imports header).toList
  let (env, log) ← match lookUp key (← cache.get).imported with
    | some env => pure (env, log)
    | none => do
      enableInitializersExecution
      let (env, log) ← processHeader header options log (context text) (mainModule := `Input)
      unless anyError log.toList do cache.modify fun c => { c with imported := (key, env) :: c.imported }
      pure (env, log)
  if anyError log.toList then return (Command.mkState env, log.toList)
  let state := (← IO.processCommands (context text) position (Command.mkState env {} options)).commandState
  return (state, state.messages.toList)

/-- The state after an opening, if Lean has nothing to say against it. -/
unsafe def openWith (cache : IO.Ref Cache) (opening : String) : IO (Option Command.State) := do
  if opening.isEmpty then return none
  if let some state := lookUp opening (← cache.get).opened then return state
  let (state, messages) ← elaborate cache opening
  let state := if anyError messages then none else some { state with messages := {} }
  cache.modify fun c => { c with opened := (opening, state) :: c.opened }
  return state

unsafe def checkFiles (cache : IO.Ref Cache) : List String → IO Unit
  | openingPath :: path :: rest => do
    say ["start"]
    let start ← IO.monoMsNow
    let opening ← IO.FS.readFile openingPath
    let text ← IO.FS.readFile path
    let (state, messages) ← match ← openWith cache opening with
      | none => elaborate cache text
      | some opened => do
        let state := (← IO.processCommands (context text) { pos := ⟨opening.utf8ByteSize⟩ } opened).commandState
        pure (state, state.messages.toList)
    sayMessages messages
    audit state.env {} (← mkModuleData state.env).constants.toList
    say ["done", toString ((← IO.monoMsNow) - start)]
    checkFiles cache rest
  | _ => pure ()

public unsafe def main (arguments : List String) : IO Unit := do
  checkFiles (← IO.mkRef {}) arguments
