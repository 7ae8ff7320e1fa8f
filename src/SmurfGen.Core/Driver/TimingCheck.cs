using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Targets;

namespace SmurfGen.Core.Driver;

/// <summary>Checks the settings on the device, the clock and the ports.</summary>
internal static class TimingCheck
{
    public static IEnumerable<Problem> Of(Settings settings)
    {
        Device device = settings.Target.Device;
        if (settings.TargetMhz is { } mhz and not (>= Target.LeastMhz and <= Target.MostMhz))
        {
            yield return SettingsCheck.Invalid(
                new Place(Setting.TargetMhz),
                $"{Setting.TargetMhz} is {mhz}",
                $"Give megahertz, from {Target.LeastMhz} to {Target.MostMhz}");
        }

        if (settings.Memories > 0 && device.Memory is null)
        {
            yield return Lacks(Setting.Memories, "memory", Device.Ice40);
        }

        if (settings.Multipliers > 0 && device.Multiplier is null)
        {
            yield return Lacks(Setting.Multipliers, "multiplier", Device.Xilinx7);
        }

        if (settings is { UserBits: > 0, Protocol: not AxiStream })
        {
            yield return SettingsCheck.Invalid(
                new Place(Setting.UserBits),
                $"{Setting.UserBits} is the width of tuser, which only AXI4-Stream has",
                $"Use {new Assignment(Setting.Interface, Protocol.AxiStream.Name)}, or leave it unset");
        }

        Problem Lacks(Setting setting, string block, Device other) => SettingsCheck.Invalid(
            new Place(setting),
            $"{setting} is set, but there is no {block} block on {device.Title}",
            $"Use {new Assignment(Setting.Device, other.Name)}, or leave it unset");
    }
}
