using SmurfGen.Core.Circuits.Arithmetic;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Targets;

namespace SmurfGen.Core.Lowering.Operators;

/// <summary>
/// Gives the largest products to an FPGA's multipliers, as far as those pay, and makes sums of the rest.
/// </summary>
internal static class ProductLowering
{
    // Synthesis leaves a narrower product in logic.
    private const int FewestBits = 9;

    public static Netlist Apply(Netlist netlist, Target target)
    {
        Wire[] products = [.. netlist.Statements.OfType<Wire>().Where(wire => wire.Value is Multiplication)];
        if (products.Length == 0)
        {
            return netlist;
        }

        HashSet<string> inMultipliers = Choose(products, target);
        var net = new NetlistBuilder();
        foreach (Signal port in netlist.Inputs)
        {
            net.Input(port.Name, port.Bits, port.IsSigned);
        }

        foreach (Statement statement in netlist.Statements)
        {
            net.Follow(statement);
            if (statement is Wire { Value: Multiplication product } wire)
            {
                Expression whole = net.Within(wire.Signal.Name, () => inMultipliers.Contains(wire.Signal.Name)
                    ? Tiled(net, product, target.Device.Multiplier!)
                    : PartialProducts.Sum(net, Factor(product, 0), Factor(product, 1), product.Bits));
                net.Add(new Wire(wire.Signal, whole));
            }
            else if (netlist.Outputs.Contains(statement.Signal))
            {
                net.Output(statement.Signal.Name, statement.Reads.Single(), statement.Signal.IsSigned);
            }
            else
            {
                net.Add(statement with { Comment = "" });
            }
        }

        return net.Build();
    }

    private static HashSet<string> Choose(Wire[] products, Target target)
    {
        HashSet<string> chosen = [];
        int left = target.MostMultipliers;
        foreach (Wire wire in products.OrderByDescending(wire => CostInLogic(wire.Value)).TakeWhile(_ => left > 0))
        {
            int tiles = Tiles((Multiplication)wire.Value, target.Device.Multiplier!).Count();
            if (tiles <= left && wire.Value.Bits >= FewestBits
                && CostInLogic(wire.Value) > tiles * target.MultiplierPrice)
            {
                chosen.Add(wire.Signal.Name);
                left -= tiles;
            }
        }

        return chosen;

        double CostInLogic(Expression product) => product.Operands.Aggregate(1, (pairs, factor) => pairs * factor.Bits)
            * (target.Device.SizeOf(Primitive.Gate) + target.Device.SizeOf(Primitive.AdderBit));
    }

    private static Operand Factor(Multiplication product, int side)
    {
        Expression word = side == 0 ? product.Left : product.Right;
        return new Operand(word, new FixedFormat(product.IsSigned, word.Bits, 0), "");
    }

    /// <summary>Products that each fit one multiplier, with the place of each in the whole.</summary>
    private static IEnumerable<(Multiplication Tile, int Place)> Tiles(Multiplication product, MultiplierBlock block)
    {
        bool isLeftWider = product.Left.Bits >= product.Right.Bits;
        return from wide in Pieces(isLeftWider ? product.Left : product.Right, block.WideBits)
               from narrow in Pieces(isLeftWider ? product.Right : product.Left, block.NarrowBits)
               select (new Multiplication(wide.Word, narrow.Word, product.IsSigned), wide.Place + narrow.Place);

        // A multiplier takes a sign, so an unsigned piece has one bit less. Only the top piece has the factor's sign.
        IEnumerable<(Expression Word, int Place)> Pieces(Expression factor, int most)
        {
            int signBits = product.IsSigned ? 1 : 0;
            int place = 0;
            for (; factor.Bits - place - signBits >= most; place += most - 1)
            {
                yield return (factor.Take(place, most - 1).Resize(most - 1 + signBits), place);
            }

            yield return (factor.Take(place, Math.Max(factor.Bits - place, 2), product.IsSigned), place);
        }
    }

    private static Expression Tiled(NetlistBuilder net, Multiplication product, MultiplierBlock block)
    {
        return Tiles(product, block).Select(InPlace).Aggregate((sum, tile) => sum + tile);

        Expression InPlace((Multiplication Tile, int Place) part, int index) =>
            net.Wire($"tile{index}", part.Tile).Take(-part.Place, product.Bits, product.IsSigned);
    }
}
