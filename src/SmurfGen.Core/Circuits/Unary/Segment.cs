using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Circuits.Unary;

/// <summary>
/// A digit with no chain: the stream's bit picks one end of the segment, which interpolates between them.
/// </summary>
public sealed record Segment(int Input, int TopBits, Wiring Number) : Digit(Input, TopBits, Number)
{
    public override int States => 1;

    protected override void FirstSegment(int[] numbers, int stride, int[] steps)
    {
        for (int clock = 0; clock < numbers.Length; clock++)
        {
            steps[clock * stride] = numbers[clock] + 1;
        }
    }

    protected override string Introduce(NetlistBuilder net, int index, string stream)
    {
        net.Paragraph($"Digit {index}: a segment's lower end, or its upper end on each one of {stream}.");
        return $"segment{index}";
    }

    protected override Expression Place(NetlistBuilder net, string name, Expression one, Expression load) => one;
}
