using System.CommandLine;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Targets;
using SmurfGen.Tool.Loading;
using static SmurfGen.Tool.Commands.FlagValues;

namespace SmurfGen.Tool.Commands;

/// <summary>The flags on the main module: its device, its clock, its ports and its reset.</summary>
internal sealed class ModuleFlags
{
    private readonly Option<string> device = Flag(
        "--device", "cells|ice40|xilinx7", "What is priced and timed. [default: cells]");

    private readonly Option<string> targetMhz = Flag(
        "--target-mhz", "mhz", "The clock that every path must meet on the device. Registers are added as needed.");

    private readonly Option<string> maxLatency = Flag(
        "--max-latency", "clocks", "The most clocks from an input to its result.");

    private readonly Option<string> memories = Flag(
        "--memories", "count", "The most block memories of an FPGA to use, at no cost. [default: each has a cost]");

    private readonly Option<string> multipliers = Flag(
        "--multipliers", "count", "The same for its multipliers.");

    private readonly Option<string> protocol = Flag(
        "--interface", "handshake|axi-stream|pipeline", "The module's ports. [default: handshake]");

    private readonly Option<string> userBits = Flag(
        "--user-bits", "bits", "The width of AXI4-Stream's tuser, which travels with its result.");

    private readonly Option<bool> asyncReset = new("--async-reset") { Description = "Make the reset asynchronous." };

    private readonly Option<bool> activeHighReset = new("--active-high-reset")
    {
        Description = "Give the modules rst_i in place of rst_ni.",
    };

    public Option[] All =>
        [device, targetMhz, maxLatency, memories, multipliers, protocol, userBits, asyncReset, activeHighReset];

    public Request Read(ParseResult parsed, Request request) => request with
    {
        Device = parsed.GetValue(device) is { } part ? OneOf(part, device.Name, Device.All, known => known.Name) : null,
        TargetMhz = Value(parsed, targetMhz, Constants.Evaluate),
        MaxLatency = Value(parsed, maxLatency, Whole),
        Memories = Value(parsed, memories, Whole),
        Multipliers = Value(parsed, multipliers, Whole),
        Protocol = parsed.GetValue(protocol) is { } ports
            ? OneOf(ports, protocol.Name, Protocol.All, known => known.Name)
            : null,
        UserBits = Value(parsed, userBits, Whole),
        AsyncReset = Switch(parsed, asyncReset),
        ActiveHighReset = Switch(parsed, activeHighReset),
    };

    private static Option<string> Flag(string flag, string value, string description) =>
        SharedOptions.Flag<string>(flag, value, description);
}
