// The module that UNIT names with a register on each port, so that nextpnr times the paths into it and out of it too.
// The registers would break the handshake, so this is only for measuring.
module timed #(parameter Bytes = 3) (
  input  wire                 clk,
  input  wire [8*Bytes+4:0]   pins_in,
  output reg  [11:0]          pins_out
);
  reg rst_n, valid, last, user, result_ready;
  reg [8*Bytes-1:0] data;
  wire ready, result_valid, result_last, result_user;
  wire [7:0] result;

  always @(posedge clk) begin
    {rst_n, valid, last, user, result_ready, data} <= pins_in;
    pins_out <= {ready, result_valid, result_last, result_user, result};
  end

  `UNIT dut (
    .clk_i(clk), .rst_ni(rst_n),
    .s_axis_tvalid(valid), .s_axis_tready(ready), .s_axis_tdata(data), .s_axis_tlast(last), .s_axis_tuser(user),
    .m_axis_tvalid(result_valid), .m_axis_tready(result_ready), .m_axis_tdata(result),
    .m_axis_tlast(result_last), .m_axis_tuser(result_user)
  );
endmodule
