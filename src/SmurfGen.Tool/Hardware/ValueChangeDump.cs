namespace SmurfGen.Tool.Hardware;

/// <summary>Counts transitions in a VCD file.</summary>
internal static class ValueChangeDump
{
    /// <summary>Transitions per net and per period of the clock, over every net but the clock.</summary>
    public static double Activity(IEnumerable<string> lines, string clock)
    {
        var values = new Dictionary<string, string>();
        string? clockId = null;
        long transitions = 0;
        long clockEdges = 0;
        foreach (string line in lines)
        {
            if (line.StartsWith("$var", StringComparison.Ordinal)
                && line.Split(' ') is [_, _, var bits, var net, var name, ..])
            {
                values[net] = new string('x', int.Parse(bits, null));
                if (name == clock)
                {
                    clockId = net;
                }

                continue;
            }

            (string value, string id) = line switch
            {
                ['b', ..] when line.Split(' ') is [var vector, var owner] => (vector[1..], owner),
                ['0' or '1' or 'x' or 'z', _, ..] => (line[..1], line[1..]),
                _ => ("", ""),
            };
            if (values.TryGetValue(id, out string? before))
            {
                // Leading zeros are left out. A change to or from x is no transition.
                string after = value.PadLeft(before.Length, value[0] == '1' ? '0' : value[0]);
                values[id] = after;
                (id == clockId ? ref clockEdges : ref transitions) +=
                    before.Zip(after).Count(pair => pair is ('0', '1') or ('1', '0'));
            }
        }

        int nets = values.Where(net => net.Key != clockId).Sum(net => net.Value.Length);
        return transitions / (clockEdges / 2.0) / nets;
    }
}
