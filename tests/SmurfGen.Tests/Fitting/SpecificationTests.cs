using SmurfGen.Core;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Ports;
using SmurfGen.Core.Searching;

namespace SmurfGen.Tests.Fitting;

public class SpecificationTests
{
    /// <summary>
    /// Every combination of the settings that bear on the kind of circuit, but for a limit on clocks.
    /// </summary>
    private static IEnumerable<Settings> Combinations =>
        from target in (Tolerance?[])[null, new(0.01)]
        from minimize in (Objective?[])[null, Objective.Area, Objective.AreaClocks]
        from coding in (Coding?[])[null, Coding.Unary, Coding.Binary]
        from gate in Gate.All.Prepend<Gate?>(null)
        from states in (int?[])[null, 4]
        from segments in (int?[])[null, 4]
        from bits in (int?[])[null, 6]
        from input in (FixedFormat?[])[null, FixedFormat.Unsigned(8)]
        from result in (FixedFormat?[])[null, FixedFormat.Unsigned(8)]
        where coding != Coding.Binary || gate is null || gate == Gate.Sum
        select new Settings([new InputSettings { Segments = segments, Format = input }])
        {
            TargetMeanError = target,
            Minimize = minimize,
            Coding = coding,
            Gate = gate,
            States = states,
            ThresholdBits = bits,
            OutputFormats = [result],
        };

    /// <summary>The rules here are release 0.2.0's own.</summary>
    [Fact]
    public void ReleasedSettingsKeepTheirMeaning() => Assert.All(Combinations, settings =>
    {
        (bool states, bool segments) = (settings.States is not null, settings.SetsSegments);
        bool shape = states || segments || settings.Gate is not null || settings.ThresholdBits is not null;
        bool resultFormat = settings.FormatOf(0) is not null, sum = settings.Gate is null || settings.Gate == Gate.Sum;
        bool searches =
            settings.TargetMeanError is not null || (resultFormat && (!shape || settings.Minimize is not null));
        Objective? wide =
            settings.Minimize
                ?? (!shape && (resultFormat || settings.Inputs[0].Format is not null) ? Objective.Area : null);
        bool chains = settings.Coding != Coding.Binary && (!segments || states || !sum);
        bool interpolates =
            settings.Coding == Coding.Binary || (sum && !states && (segments || (searches && wide is not null)));
        bool binary = settings.Coding == Coding.Binary
            || (settings.Coding is null && interpolates && searches && wide is not null);

        var now = Specification.Of(settings);
        Assert.Equal(searches ? wide ?? Objective.AreaClocks : null, now.Cost);
        Assert.Equal((chains, interpolates), (now.Allows(Kinds.AnyChains), now.Allows(Kinds.Interpolating)));
        Assert.Equal(binary, now.Allows(Kinds.Binary));
        Assert.Equal(interpolates && settings.Coding != Coding.Binary, now.Allows(Kinds.UnarySegments));
        Assert.Equal(
            chains && sum && (settings.Gate is not null || segments || (searches && wide is not null)),
            now.Allows(Kinds.SummedChains));
        Assert.Null(now.Fallback);
    });
}
