using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Targets.Bits;

/// <summary>
/// What a lowered netlist is expected to come to, between a register on each input and on each output.
/// </summary>
public sealed class Forecast
{
    private readonly Netlist netlist;
    private readonly Paths paths;

    // The latest node of each statement.
    private readonly int[] ends;

    public Forecast(Netlist lowered, Device device)
    {
        netlist = lowered;
        var bits = new BitNetlist(lowered, device);
        var mapping = new Mapping(bits, device);
        paths = new Paths(bits, mapping, device);
        for (int index = 0; index < lowered.Statements.Count; index++)
        {
            if (lowered.Statements[index] is Register register)
            {
                paths.Launch(index, bits.BitsOf(register.Signal));
            }
        }

        ends = Arrays.Of(lowered.Statements.Count, paths.Arrive);
        Usage = new Usage(device, [.. PrimitiveCount.Of(bits, mapping, device)]);
        double period = device.Margin.Stated(device.Delays.Register + ends.Max(paths.TimeAt));
        Mhz = Math.Min(1000 / period, device.FastestClock);
    }

    public Usage Usage { get; }

    /// <summary>A speed that it is unlikely to miss.</summary>
    public double Mhz { get; }

    /// <summary>The statement that takes the most of its longest path; null if it has no logic.</summary>
    public Statement? Slowest => paths.PathTo(ends.OrderByDescending(paths.TimeAt).First())
        .OrderByDescending(step => step.Time)
        .Select(step => netlist.Statements[step.Statement])
        .FirstOrDefault();

    /// <summary>The statements on each path that takes longer than some nanoseconds, the last first.</summary>
    public IEnumerable<Statement[]> PathsOver(double time) =>
        from end in ends
        where paths.TimeAt(end) > time
        select paths.PathTo(end).Select(step => netlist.Statements[step.Statement]).ToArray();
}
