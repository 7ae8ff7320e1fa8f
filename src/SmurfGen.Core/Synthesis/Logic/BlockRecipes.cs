using System.Numerics;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Arithmetic;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Logic;

/// <summary>Some bits that a block reads, as one link.</summary>
/// <param name="Bits">The lowest first.</param>
/// <param name="Format">The link's format.</param>
internal sealed record BlockArgument(Bit[] Bits, FixedFormat Format)
{
    /// <summary>Whether a link with these bits will do though it has a sign.</summary>
    public bool IgnoresSign { get; init; }

    public static BlockArgument Of(BitVector x, bool signed, int bits) =>
        new(x.Take(0, bits), new FixedFormat(signed, bits, 0));

    /// <summary>A number, or as many of its low bits as are needed.</summary>
    public static BlockArgument Of(BitVector x, int mostBits = int.MaxValue) =>
        x.Width <= mostBits ? Of(x, x.IsSigned, x.Width) : Of(x, signed: false, mostBits);

    /// <summary>The bits at some places.</summary>
    public static BlockArgument At(BitVector x, int[] places) =>
        new(Array.ConvertAll(places, place => x[place]), FixedFormat.Unsigned(places.Length)) { IgnoresSign = true };
}

/// <summary>How to make the block for a node.</summary>
/// <param name="Arguments">What it reads.</param>
/// <param name="Make">The block, given a link for each of those.</param>
/// <param name="Places">For each of the block's results, the node's place of each bit.</param>
internal sealed record BlockRecipe(BlockArgument[] Arguments, Func<Link[], Block> Make, params int[][] Places);

/// <summary>Chooses the block for a node, which works out only as much as is needed of it.</summary>
/// <param name="logic">The graph.</param>
/// <param name="node">The node.</param>
/// <param name="needed">The places of its result that something reads, in order.</param>
internal sealed class BlockRecipes(LogicGraph logic, LogicNode node, int[] needed)
{
    // A double holds a weight of this many bits, and so a wider one is cut in two.
    private const int WeightBits = 52;

    private readonly BitVector[] x = node.Operands;

    // Carries go up, so the bits above this are not needed of the operands either.
    private readonly int top = needed[needed.Length - 1] + 1;

    public BlockRecipe Recipe => node.Kind switch
    {
        LogicKind.Sum => Sum(needed[0]),
        LogicKind.Product => Product(),
        LogicKind.Division or LogicKind.Quotient => Division((int)node.Numbers[0]),
        LogicKind.Root => Root((x[0].Width + 1) / 2),
        LogicKind.ShiftLeft => Of(Piece.ShiftLeft, 0, BlockArgument.Of(x[0], top), BlockArgument.Of(x[1])),
        LogicKind.ShiftRight => ShiftRight(needed[0]),
        LogicKind.Highest => Of(Piece.Highest, 0, BlockArgument.Of(x[0])),
        LogicKind.Ones => Of(Piece.Ones, 0, BlockArgument.Of(x[0])),
        LogicKind.Less => Of(Piece.Compare, 0, BlockArgument.Of(x[0]), BlockArgument.Of(x[1])),
        LogicKind.Equal => Of(Piece.Equal, 0, BlockArgument.Of(x[0]), BlockArgument.Of(x[1])),
        LogicKind.And => ByPlace(Piece.And, []),
        LogicKind.Or => ByPlace(Piece.Or, []),
        LogicKind.Xor => ByPlace(Piece.Xor, []),
        LogicKind.Select => ByPlace(Piece.Select, [BlockArgument.Of(x[0])]),
        _ => LookUp(),
    };

    private static int[] Places(int low, int count) => [.. Enumerable.Range(low, count)];

    /// <summary>A number's bits with up to so many behind the binary point.</summary>
    private static BlockArgument AsFraction(BlockArgument argument, int places)
    {
        FixedFormat format = argument.Format;
        int fraction = Math.Min(places, format.Bits - (format.IsSigned ? 1 : 0));
        return argument with { Format = new FixedFormat(format.IsSigned, format.Bits - fraction, fraction) };
    }

    private bool Takes(Option option) => logic.Takes(option, node.Origin);

    /// <summary>The format of the result's bits from some place up to the highest that is needed.</summary>
    private FixedFormat From(int low) => new(node.IsSigned && top == node.Width, top - low, 0);

    private BlockRecipe Of(Piece piece, int low, params BlockArgument[] arguments) =>
        new(arguments, links => piece.Of(From(low), links), Places(low, top - low));

    private BlockRecipe ByPlace(Piece piece, BlockArgument[] shared) => new(
        [.. shared, .. x.Skip(shared.Length).Select(operand => BlockArgument.At(operand, needed))],
        links => piece.Of(FixedFormat.Unsigned(needed.Length), links),
        needed);

    private BlockRecipe ShiftRight(int low) =>
        Of(Piece.ShiftRight, low, BlockArgument.Of(x[0] >> low, top - low + (int)x[1].Max), BlockArgument.Of(x[1]));

    private BlockRecipe LookUp()
    {
        EquatableArray<int> entries =
            [.. node.Numbers.Select(entry => needed.Select((place, bit) => (((int)entry >> place) & 1) << bit).Sum())];
        return new BlockRecipe(
            [BlockArgument.Of(x[0]) with { IgnoresSign = true }],
            links => new LookUp([.. links], entries, FixedFormat.Unsigned(needed.Length)),
            needed);
    }

    private BlockRecipe Sum(int low)
    {
        BigInteger constant = node.Numbers[x.Length].LowBits(top);
        List<Addend> addends = [.. x.Select((value, index) => new Addend(node.Numbers[index].LowBits(top), value))];
        if (constant.Length() > WeightBits)
        {
            addends.Add(new Addend(1, BitVector.Of(constant)));
            constant = 0;
        }

        Addend[] terms =
        [
            .. from addend in addends
               let rest = addend.Weight % BigIntegers.Power(WeightBits)
               from weight in (BigInteger[])[rest, addend.Weight - rest]
               where !weight.IsZero
               select addend with { Weight = weight },
        ];
        bool isSerial = terms.Sum(term => term.Weight.IsPowerOfTwo ? 1 : 2) > 1 && Takes(Option.Serial);
        double scale = Math.Pow(2, -low);
        return new BlockRecipe(
            Array.ConvertAll(terms, term => BlockArgument.Of(term.Value, top - term.Weight.TrailingZeros())),
            Make,
            Places(low, top - low));

        Block Make(Link[] links)
        {
            EquatableArray<double> weights = [.. terms.Select(term => scale * (double)term.Weight)];
            var sum = new WeightedSum([.. links], weights, scale * (double)constant, From(low));
            return isSerial && sum with { IsSerial = true } is { Flaw: null } serial ? serial : sum;
        }
    }

    /// <summary>A serial product keeps no register for the low bits that its operands' binary points drop.</summary>
    private BlockRecipe Product()
    {
        bool isSerial = Takes(Option.Serial);
        int first = isSerial && x[0].Width != x[1].Width && Takes(Option.Swapped) ? 1 : 0;
        int dropped = isSerial ? needed[0] : 0;
        BlockArgument left = AsFraction(BlockArgument.Of(x[first], top), dropped);
        BlockArgument right = AsFraction(BlockArgument.Of(x[1 - first], top), dropped - left.Format.FractionBits);
        int low = left.Format.FractionBits + right.Format.FractionBits;
        return new BlockRecipe(
            [left, right], links => new Product([.. links], From(low)) { IsSerial = isSerial }, Places(low, top - low));
    }

    private BlockRecipe Division(int bits)
    {
        bool isSerial = Takes(Option.Serial);
        BlockArgument[] arguments = [BlockArgument.Of(x[0]), BlockArgument.Of(x[1])];

        // A quotient alone takes a step for each of its own bits, and a division one for each bit of the dividend.
        bool isQuotientShorter = isSerial || (bits < x[0].Width && !x[1].IsConstant);
        if (node.Kind == LogicKind.Quotient || (top <= bits && isQuotientShorter))
        {
            return new BlockRecipe(
                arguments,
                links => new Quotient([.. links], FixedFormat.Unsigned(bits)) { IsSerial = isSerial },
                Places(0, bits));
        }

        return new BlockRecipe(
            arguments,
            links => new Division([.. links]) { IsSerial = isSerial },
            Places(0, bits),
            Places(bits, x[1].Width));
    }

    private BlockRecipe Root(int bits)
    {
        // The root of a quarter is half the root, so low bits that are not needed take no steps.
        int low = needed[0];
        bool isSerial = Takes(Option.Serial);
        return new BlockRecipe(
            [BlockArgument.Of(x[0] >> (2 * low))],
            links => new Root([.. links], FixedFormat.Unsigned(bits - low)) { IsSerial = isSerial },
            Places(low, bits - low));
    }
}
