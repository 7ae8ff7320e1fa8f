using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Tracing;

/// <summary>
/// Runs a function on symbolic inputs. Loops on constants unroll. A branch on an input is followed both ways, and the
/// routes are joined by selects where they meet. A route that throws is dropped, since sampling reports those.
/// </summary>
internal sealed class Tracer
{
    // These end a trace that explodes within about a second. A step is an instruction, or a few cells copied.
    private const int MostSteps = 4_000_000;
    private const int CellsPerStep = 8;
    private const int MostNodes = 50_000;
    private const int MostCells = 1 << 16;

    // A loop or a recursion that an input has kept going for this long is taken to have no known end.
    private const int MostBranches = 200;
    private const int MostCalls = 200;

    // An exploration follows a loop this far, and keeps this many branches.
    private const int ExploredBranches = 64;
    private const int MostKeptBranches = 4096;

    private readonly Graph graph = new();
    private readonly Function function;
    private readonly CancellationToken cancellation;
    private readonly Interpreter interpreter;
    private readonly Slot[] statics;
    private readonly Operations operations;
    private readonly Dictionary<int, int> loopEnds = [];
    private readonly HashSet<int> unfollowed = [];
    private readonly Stack<int> running = [];
    private readonly Stack<List<Node>> outerGuards = [];
    private readonly List<Node[]> branches = [];
    private readonly List<Condition[]> failures = [];
    private readonly Node[] inputs;
    private readonly bool explores;
    private Obstacle? passed;
    private int steps;

    private Tracer(Function function, IEnumerable<InputPort> ports, bool explores, CancellationToken cancellation)
    {
        this.function = function;
        this.explores = explores;
        this.cancellation = cancellation;
        inputs = graph.Inputs(ports);
        interpreter = new Interpreter(function, cancellation);
        statics = interpreter.Statics();
        operations = new Operations(graph, function);
        for (int at = 0; at < function.Code.Count; at++)
        {
            if (function.Code[at] is { Op: Op.Jump or Op.JumpIf or Op.JumpUnless, C: var target } && target <= at)
            {
                loopEnds[target] = at;
            }
        }
    }

    /// <exception cref="Obstacle">Some code cannot be followed.</exception>
    public static Trace Run(Function function, IEnumerable<InputPort> ports, CancellationToken cancellation) =>
        new Tracer(function, ports, explores: false, cancellation).Run();

    /// <summary>
    /// Follows as much of a function as can be, to find its branches. The results hold only on those routes, and may be
    /// missing.
    /// </summary>
    public static Trace Explore(Function function, IEnumerable<InputPort> ports, CancellationToken cancellation)
    {
        var tracer = new Tracer(function, ports, explores: true, cancellation);
        try
        {
            return tracer.Run();
        }
        catch (Obstacle)
        {
            return new Trace(tracer.graph, tracer.inputs, []) { Branches = tracer.branches };
        }
    }

    private Trace Run()
    {
        try
        {
            var route = new Route([], 0);
            route.Take(function.OutputCount);
            route = Call(route, 0, [.. inputs.Select(input => new Symbol(input, isReal: true))], 0)
                ?? throw new Obstacle(null, "no way through it returns");
            Cell[] results = Arrays.Of(function.OutputCount, output => route[output]);
            Node[] values = Array.ConvertAll(results, result => result.Read(graph, isReal: true));
            Obstacle? tooWide = Array.Find(Node.Feeding(values), node => node.IsWide) is { } wide
                ? new Obstacle(wide.Site, "its whole numbers can pass 2^53 at this", Obstacle.Simplify)
                : null;
            return new Trace(graph, inputs, values)
            {
                NotFinite = Array.ConvertAll(results, operations.Reals.IsNotFinite),
                Branches = branches,
                RealRoundings = operations.Reals.Roundings,
                Passed = passed,
                Doubt = operations.Doubt,
                Unfaithful = operations.Doubt ?? tooWide,
                MayFail = operations.MayFail,
                Failures = failures,
            };
        }
        catch (InsufficientExecutionStackException)
        {
            throw Blocked("this nests too deeply");
        }
    }

    private Obstacle Blocked(string reason) => new(graph.Site, reason, Obstacle.Simplify);

    private Obstacle InputsDecide(string what) => new(graph.Site, $"the inputs decide {what}", Obstacle.Unroll);

    private void Spend(int more)
    {
        cancellation.ThrowIfCancellationRequested();
        steps += more;
        if (steps > MostSteps || graph.Count > MostNodes)
        {
            throw Blocked("it has unrolled into too many operations by the time that it comes to this");
        }
    }

    private int Take(Route route, long count)
    {
        Spend((int)Math.Min(count, MostCells) / CellsPerStep);
        return count + route.Top <= MostCells ? route.Take((int)count) : throw Blocked("this needs too much memory");
    }

    /// <summary>The truths that lead to a route, in its routine and in those that called it.</summary>
    private IEnumerable<Node> GuardsOf(Route route) => outerGuards.SelectMany(guard => guard).Concat(route.Guard);

    /// <summary>Notes that the method throws if a route is taken with a value within some limits.</summary>
    private void FailsIf(Route route, Node value, Interval limits)
    {
        if (value.Range.Intersect(limits).Width >= 0)
        {
            failures.Add([new Condition(value, limits), .. GuardsOf(route).Select(Condition.Holds)]);
        }
    }

    private Route Copy(Route route)
    {
        Spend(route.Top / CellsPerStep);
        return route.Copy();
    }

    /// <summary>Runs a routine to its end on every route. Null if none returns.</summary>
    private Route? Call(Route route, int entry, Cell[] arguments, int result)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        List<Node> guard = route.Guard;
        int next = route.Next;
        int frame = Take(route, function.Code[entry].A);
        int frameEnd = route.Top;
        for (int index = 0; index < arguments.Length; index++)
        {
            route[frame + index] = arguments[index];
        }

        route.Guard = [];
        route.Next = entry + 1;
        route.Turn = 0;
        for (List<Route> routes = [route]; routes.Count > 0;)
        {
            route = routes.Count == 1 ? routes[0] : routes.OrderBy(candidate => candidate.Turn).First();
            Spend(routes.Count);
            routes.Remove(route);
            while (routes.Find(other => other.Turn == route.Turn && other.Next == route.Next) is { } other)
            {
                routes.Remove(other);
                Spend(route.Top / CellsPerStep);
                route.Join(other, graph, routes);
            }

            if (route.Turn == int.MaxValue)
            {
                route.Guard = guard;
                route.Next = next;
                return route;
            }

            graph.Site = route.Next;
            Instruction i = function.Code[route.Next];
            route.Next++;
            route.Turn = 2 * route.Next;
            if (i.Op == Op.Return)
            {
                Move(route, result, frame + i.B, i.C);
                if (route.Top == frameEnd || i.D == 0)
                {
                    route.Top = frame;
                }

                route.Next = 0;
                route.Turn = int.MaxValue;
                routes.Add(route);
            }
            else if (i.Op is Op.Jump or Op.JumpIf or Op.JumpUnless)
            {
                routes.AddRange(Branch(route, i, frame));
            }
            else if ((explores ? StepOrDrop(route, i, frame) : Step(route, i, frame)) is { } on)
            {
                on.Turn = 2 * on.Next;
                routes.Add(on);
            }
        }

        return null;
    }

    private Route[] Branch(Route route, Instruction i, int frame)
    {
        Cell test = i.Op == Op.Jump ? Cell.Zero : Resolved(route[frame + i.B]);
        Route jumping = test is Known ? route : Copy(route);
        if (test is not Known { Bits: var bits } || bits != 0 == (i.Op == Op.JumpIf))
        {
            // A route that goes round a loop again waits for the others at the loop's end.
            jumping.Turn = i.C < route.Next ? (2 * loopEnds[i.C]) + 1 : 2 * i.C;
            jumping.Next = i.C;
        }

        if (test is Known)
        {
            return [route];
        }

        Node truth = test.Read(graph, isReal: false);
        if (branches.Count < MostKeptBranches)
        {
            branches.Add([.. GuardsOf(route), truth]);
        }

        Route ifTrue = i.Op == Op.JumpIf ? jumping : route;
        Route ifFalse = i.Op == Op.JumpIf ? route : jumping;
        ifTrue.Guard.Add(truth);
        ifFalse.Guard.Add(graph.Not(truth));
        if (explores && route.Guard.Count > ExploredBranches)
        {
            return [];
        }

        if (route.Guard.Count > MostBranches)
        {
            // The branches within a loop are joined again, and only its own test piles up.
            graph.Site =
                route.Guard.GroupBy(condition => condition.Site).OrderByDescending(same => same.Count()).First().Key;
            throw InputsDecide("how often this loop runs");
        }

        return [route, jumping];
    }

    private Route? StepOrDrop(Route route, Instruction i, int frame)
    {
        try
        {
            return Step(route, i, frame);
        }
        catch (Obstacle)
        {
            return null;
        }
    }

    /// <summary>Runs an instruction that goes on to the next. Null if it throws.</summary>
    private Route? Step(Route route, Instruction i, int frame)
    {
        int a = frame + i.A;
        int b = frame + i.B;
        int c = frame + i.C;
        switch (i.Op)
        {
            case Op.Throw:
                operations.MayFail = true;
                return null;
            case Op.Guard or Op.Unguard:
                operations.MayFail = true;
                break;
            case Op.Constant:
                route[a] = new Known((uint)i.B | ((long)i.C << 32));
                break;
            case Op.AddressOf:
                route[a] = new Known(statics.Length + b);
                break;
            case Op.EntryOf:
                route[a] = new Known(i.C);
                break;
            case Op.Move or Op.MoveMany:
                Move(route, a, b, i.Op == Op.Move ? 1 : i.C);
                break;
            case Op.Clear:
                Each(i.C, slot => route[a + slot] = Cell.Zero);
                break;
            case Op.Load or Op.LoadMany or Op.Length:
                Cell from = route[b];
                Each(i.Op == Op.LoadMany ? i.D : 1, slot => route[a + slot] = Load(route, from, i.C + slot));
                break;
            case Op.Store or Op.StoreMany:
                Each(i.Op == Op.StoreMany ? i.D : 1, slot => Store(route, route[b], i.C + slot, route[a + slot]));
                break;
            case Op.Reserve or Op.NewArray:
                long length = i.Op == Op.Reserve ? 0 : Length(route[b]);
                int start = Take(route, i.Op == Op.Reserve ? Math.Max(i.C, 1) : i.D + (length * i.C));
                route[start] = new Known(length);
                route[a] = new Known(statics.Length + start);
                break;
            case Op.ArrayElement:
                route[a] = Element(route, route[b], 1, Load(route, route[b], 0), route[c], i.D);
                break;
            case Op.SpanElement:
                route[a] = Element(route, route[b], 0, route[b + 1], route[c], i.D);
                break;
            case Op.CopySpan:
                operations.MayFail |= Length(route[b + 1]) > route[a + 1].Read(graph, isReal: false).Range.Min;
                Write(route, route[a], Items(route, b, i.C));
                break;
            case Op.Algorithm:
                Cell[] items = Items(route, b, 1);
                operations.MayFail |= items.Length == 0 || (SpanAlgorithm)i.C == SpanAlgorithm.Sum;
                route[a] = operations.Spans.Run((SpanAlgorithm)i.C, (TypeCode)i.D, items, route[b + 2]);
                Write(route, route[b], (SpanAlgorithm)i.C is SpanAlgorithm.Sort or SpanAlgorithm.Reverse ? items : []);
                Spend(items.Length);
                break;
            case Op.CallLibrary:
                route[a] = operations.Call(i.C, operand => route[b + operand]);
                break;
            case Op.Call or Op.CallDelegate:
                return Call(route, i, frame);
            case Op.Divide or Op.Remainder:
                FailsIf(route, route[c].Read(graph, isReal: false), Interval.Only(0));
                route[a] = operations.Apply(i, route[b], route[c]);
                break;
            default:
                route[a] = operations.Apply(i, route[b], Operations.IsUnary(i.Op) ? Cell.Zero : route[c]);
                break;
        }

        return route;
    }

    /// <summary>
    /// Follows a call or, if that fails, takes it for a function that only the interpreter can work out.
    /// </summary>
    private Route? Call(Route route, Instruction i, int frame)
    {
        Cell closure = route[frame + i.C];
        int entry = i.Op == Op.Call ? i.C
            : Load(route, closure, 0) is Known known ? (int)known.Bits
            : throw InputsDecide("which delegate this calls");
        Instruction head = function.Code[entry];
        int site = graph.Site;
        bool recurses = running.Contains(entry);
        Cell[] arguments = Arrays.Of(head.B + head.C, slot =>
            i.Op == Op.Call || slot < head.B ? route[frame + i.B + slot] : Load(route, closure, 1 + slot - head.B));
        bool isSimple = !explores && arguments.All(cell => cell is Known or Symbol)
            && arguments.Count(cell => cell is Symbol) is > 0 and <= Limits.MaxInputs
            && function.Code.Skip(entry).FirstOrDefault(instruction => instruction.Op == Op.Return).C == 1;
        running.Push(entry);
        outerGuards.Push(route.Guard);
        try
        {
            if (!isSimple || !unfollowed.Contains(entry))
            {
                return running.Count <= MostCalls
                    ? Call(isSimple ? Copy(route) : route, entry, arguments, frame + i.A)
                    : throw InputsDecide("how deep this recursion goes");
            }
        }
        catch (Obstacle obstacle) when (isSimple && !recurses && steps <= MostSteps && graph.Count <= MostNodes)
        {
            passed ??= obstacle;
            unfollowed.Add(entry);
        }
        finally
        {
            running.Pop();
            outerGuards.Pop();
        }

        graph.Site = site;
        route[frame + i.A] = operations.Unfollowed(entry, arguments, slots => interpreter.Call(entry, slots));
        return route;
    }

    private void Each(int count, Action<int> slot)
    {
        Spend(count / CellsPerStep);
        for (int index = 0; index < count; index++)
        {
            slot(index);
        }
    }

    private void Move(Route route, int to, int from, int count)
    {
        Cell[] cells = Arrays.Of(count, slot => route[from + slot]);
        Each(count, slot => route[to + slot] = cells[slot]);
    }

    /// <summary>A whole number as known bits, if its range leaves it only one value.</summary>
    private Cell Resolved(Cell cell) => cell is Known ? cell : Symbol.Of(cell.Read(graph, isReal: false), false);

    private long Length(Cell cell) => Resolved(cell) is Known { Bits: >= 0 and <= int.MaxValue } known
        ? known.Bits
        : throw InputsDecide("how many elements this has");

    private Cell[] Items(Route route, int span, int stride) =>
        Length(route[span + 1]) * stride is var count && count <= MostCells
            ? Arrays.Of((int)count, slot => Load(route, route[span], slot))
            : throw Blocked("this has too many elements");

    private void Write(Route route, Cell address, Cell[] items) =>
        Each(items.Length, slot => Store(route, address, slot, items[slot]));

    /// <summary>
    /// The address of an element. An index that no branch chose picks among all that it can be, by halving.
    /// </summary>
    private Cell Element(Route route, Cell start, int header, Cell length, Cell index, int stride)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        Spend(1);
        (Cell inner, long offset) = index is Symbol { Shifted: { } shifted } ? shifted : (index, 0);
        if (inner is Either choice && (choice.Then is Known || choice.Otherwise is Known))
        {
            return Cell.Choose(choice.Truth, Side(choice.Then), Side(choice.Otherwise));
        }

        Node node = index.Read(graph, isReal: false);
        FailsIf(route, node, Interval.Everything with { Max = -1 });
        FailsIf(route, node, Interval.Everything with { Min = length.Read(graph, isReal: false).Range.Min });
        if (Resolved(index) is Known known)
        {
            return At(known.Bits);
        }

        Interval indices = new Interval(0, Math.Max(Length(length) - 1, 0)).Within(node.Range);
        return Among((long)indices.Min, (long)indices.Max);

        Cell Side(Cell side) => Element(
            route,
            start,
            header,
            length,
            operations.Apply(new(Op.Add, D: (int)TypeCode.Int64), side, new Known(offset)),
            stride);

        Cell At(long place) => Follow(start, address => new Known(address + header + (place * stride)));

        Cell Among(long first, long last)
        {
            Spend(1);
            long half = (first + last + 1) / 2;
            return first == last ? At(first) : Cell.Choose(
                graph.Of(NodeKind.Less, node, graph.Constant(half)), Among(first, half - 1), Among(half, last));
        }
    }

    /// <summary>What comes of an address, for each one that a cell can hold.</summary>
    private Cell Follow(Cell address, Func<long, Cell> each)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        Spend(1);
        return address switch
        {
            Known known => each(known.Bits),
            Either either => Cell.Choose(either.Truth, Follow(either.Then, each), Follow(either.Otherwise, each)),
            _ => throw InputsDecide("where this begins"),
        };
    }

    /// <summary>The statics have the lowest addresses, and a route's cells follow them.</summary>
    private Cell Load(Route route, Cell address, int offset) => Follow(address, start => (start + offset) switch
    {
        < 0 => Cell.Zero,
        var at when at < statics.Length => new Known(statics[at].Bits),
        var at => route[at - statics.Length],
    });

    private void Store(Route route, Cell address, int offset, Cell value, Func<Cell, Cell, Cell>? guarded = null)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        Spend(1);
        guarded ??= (fresh, _) => fresh;
        if (address is Either either)
        {
            Store(
                route, either.Then, offset, value, (fresh, old) => guarded(Cell.Choose(either.Truth, fresh, old), old));
            Store(
                route,
                either.Otherwise,
                offset,
                value,
                (fresh, old) => guarded(Cell.Choose(either.Truth, old, fresh), old));
        }
        else
        {
            long index = ((Known)Follow(address, at => new Known(at))).Bits + offset - statics.Length;
            operations.MayFail |= index < 0;
            if (index >= 0 && index < route.Top)
            {
                route[index] = guarded(value, route[index]);
            }
        }
    }
}
